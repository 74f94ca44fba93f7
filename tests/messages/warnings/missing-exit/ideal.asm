; ea86 --dialect tasm
        ideal
        model small
        stack 100h
        codeseg
start:
        mov ax, @data
        mov ds, ax
        mov dl, '*'
        mov ah, 2
        int 21h
        end start
