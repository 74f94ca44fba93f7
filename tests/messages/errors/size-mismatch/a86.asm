; ea86 --dialect a86
        org 100h
        jmp start
count   db 1
start:
        mov ax, count
        mov ax, 4C00h
        int 21h
