; ea86 --dialect nasm
; The CALL pushes the address of the text.
        org 100h
        call show
text    db 'Hello$'
show:   pop dx
        mov ah, 9
        int 21h
        ret
