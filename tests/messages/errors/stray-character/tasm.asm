; ea86 --dialect tasm
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        mov ax，bx
        mov al, ‘a’
        mоv ax, bx
        mov ax, bx
        mov ax, 4C00h
        int 21h
        end start
