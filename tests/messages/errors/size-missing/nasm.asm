; ea86 --dialect nasm
        org 100h
        inc [bx]
        mov ax, 4C00h
        int 21h
