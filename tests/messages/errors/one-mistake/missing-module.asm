; ea86 --dialect tasm
        extrn show:near
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        call show
        call show
        mov ax, 4C00h
        int 21h
        end start
