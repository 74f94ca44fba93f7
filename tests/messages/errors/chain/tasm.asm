; ea86 --dialect tasm
        include clear.inc
reset   macro
        clear [cx]
        endm
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        reset
        mov ax, 4C00h
        int 21h
        end start
