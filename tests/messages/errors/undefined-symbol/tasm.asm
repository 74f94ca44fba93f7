; ea86 --dialect tasm
        .model small
        .stack
        .data
total   dw 1
        .code
start:
        mov ax, @data
        mov ds, ax
        mov al, FFh
        mov ah, O9h
        mov bx, totl
        mov ax, 4C00h
        int 21h
        end start
