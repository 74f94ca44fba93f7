; ea86 --dialect tasm
        .model small
        .stack
        .data
count   db 1
        .code
start:
        mov ax, @data
        mov ds, ax
        mov ax, count
        mov ax, 4C00h
        int 21h
        end start
