; ea86 --dialect tasm
        .model small
        .stack
        .code
start:
        push ds
        xor ax, ax
        push ax
        ret
        end start
