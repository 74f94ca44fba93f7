; ea86 --dialect tasm
        ideal
        model small
        stack 100h
        codeseg
start:
        mov ax, @data
        mov ds, ax
        mov ah, 0
        int 16
        mov ah, 0Eh
        int 10
        mov ah, 1
        int 21
        mov ax, 4C00h
        int 21h
        end start
