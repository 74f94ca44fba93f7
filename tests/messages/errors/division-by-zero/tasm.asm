        .model tiny
        .code
        org 100h
ROWS    =       0
start:  mov ax, 2000 / ROWS
        ret
        end start
