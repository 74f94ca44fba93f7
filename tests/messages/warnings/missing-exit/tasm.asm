; ea86 --dialect tasm
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        mov dl, '*'
        mov ah, 2
        int 21h
        end start
