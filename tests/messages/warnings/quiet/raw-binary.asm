; ea86 --dialect nasm --format bin
; A raw binary was asked for.
        mov dx, text
        mov ah, 9
        int 21h
        ret
text    db 'Hello$'
