; ea86 --dialect masm
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        mov ax, [80h]
        mov ax, 4C00h
        int 21h
        end start
