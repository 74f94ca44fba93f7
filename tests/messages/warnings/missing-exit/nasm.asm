; ea86 --dialect nasm
        org 100h
        mov dl, '*'
        mov ah, 2
        int 21h
