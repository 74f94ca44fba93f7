; Only NASM takes a byte variable's name for its address.
        org 100h
        mov dx, text
        mov bx, dx
        ret
text    db 'Hello$'
