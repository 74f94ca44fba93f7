; ea86 --dialect tasm
        .model small
        .stack
        .data
first   dw 1
second  dw 2
        .code
start:
        mov ax, @data
        mov ds, ax
        mov first, second
        mov es, 0B800h
        mov ax, 4C00h
        int 21h
        end start
