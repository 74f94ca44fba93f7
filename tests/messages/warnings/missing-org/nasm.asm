; ea86 --dialect nasm
        mov dx, text
        mov ah, 9
        int 21h
        ret
text    db 'Hello$'
