; ea86 --dialect nasm
; The origin is written out.
        org 0
        mov dx, text
        mov ah, 9
        int 21h
        ret
text    db 'Hello$'
