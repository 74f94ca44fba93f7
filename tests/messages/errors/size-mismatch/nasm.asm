; ea86 --dialect nasm
        org 100h
        mov ax, bl
        mov ax, 4C00h
        int 21h
