; ea86 --dialect nasm
        org 100h
        jmp start
text    db 'Hello', 0
start:
        mov dx, text
        mov ah, 9
        int 21h
        mov ax, 4C00h
        int 21h
