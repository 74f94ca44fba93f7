; ea86 --dialect tasm
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        mov ax, [80h]
        push [2]
        mov ax, 4C00h
        int 21h
        end start
