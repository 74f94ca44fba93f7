; ea86 --dialect tasm
        ideal
        model small
        stack 100h
        codeseg
start:
        mov ax, @data
        mov ds, ax
        inc [bx]
        mov ax, 4C00h
        int 21h
        end start
