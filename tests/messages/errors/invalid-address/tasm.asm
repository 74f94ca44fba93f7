; ea86 --dialect tasm
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        mov al, [cx]
        mov al, [bx+bp]
        mov ax, 4C00h
        int 21h
        end start
