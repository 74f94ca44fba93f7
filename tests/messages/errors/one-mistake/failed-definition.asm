; ea86 --dialect tasm
        .model small
        .stack
        .data
count   dv 1
        .code
start:
        mov ax, @data
        mov ds, ax
        mov al, count
        inc count
        mov ax, 4C00h
        int 21h
        end start
