; ea86 --dialect tasm
        .model small
        .stack
        .data
name    db 'Ada'
        .code
start:
        mov ax, @data
        mov ds, ax
        mov al, name
        mov ax, 4C00h
        int 21h
        end start
