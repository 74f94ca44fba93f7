; ea86 --dialect tasm
        ideal
        model small
        stack 100h
        codeseg
start:
        mov ax, @data
        mov ds, ax
        mov al, [cx]
        mov al, [bx+bp]
        mov ax, 4C00h
        int 21h
        end start
