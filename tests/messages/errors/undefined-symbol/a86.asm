; ea86 --dialect a86
        org 100h
        jmp start
total   dw 1
start:
        mov al, FFh
        mov ah, O9h
        mov bx, totl
        mov ax, 4C00h
        int 21h
