; ea86 --dialect tasm
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        ret
        end start
