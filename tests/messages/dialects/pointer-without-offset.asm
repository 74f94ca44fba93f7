; Only NASM accepts this, and it is what NASM programs do.
        org 100h
        mov dx, text
        mov ah, 9
        int 21h
        int 20h
text    db 'Hello$'
