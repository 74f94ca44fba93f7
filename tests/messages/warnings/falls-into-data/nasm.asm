; ea86 --dialect nasm
        org 100h
n       db 7
        mov al, [n]
        ret
