; ea86 --dialect tasm
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        movzx ax, bl
        mov ax, 4C00h
        int 21h
        end start
