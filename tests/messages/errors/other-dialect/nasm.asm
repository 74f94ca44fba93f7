; ea86 --dialect nasm
        .model tiny
        org 100h
        mov dx, offset text
        mov byte ptr [bx], 1
        ret
text    db 'Hello$'
