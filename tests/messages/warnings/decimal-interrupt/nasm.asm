; ea86 --dialect nasm
        org 100h
        mov ah, 0
        int 16
        mov ah, 0Eh
        int 10
        mov ah, 1
        int 21
        mov ax, 4C00h
        int 21h
