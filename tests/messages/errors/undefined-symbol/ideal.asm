; ea86 --dialect tasm
        ideal
        model small
        stack 100h
        dataseg
total   dw 1
        codeseg
start:
        mov ax, @data
        mov ds, ax
        mov al, FFh
        mov ah, O9h
        mov bx, [totl]
        mov ax, 4C00h
        int 21h
        end start
