; ea86 --dialect nasm
        org 100h
        mov dx, text
        mov ah, 9
        int 21h
text    db 'Hello$'
