; ea86 --dialect tasm
        .386
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        mov ax, 4C00h
        int 21h
        end start
