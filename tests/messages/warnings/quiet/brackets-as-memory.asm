; ea86 --dialect tasm
; Ideal mode reads both as they look.
        ideal
        model small
        stack 100h
        codeseg
start:
        mov ax, @data
        mov ds, ax
        mov ax, [80h]
        mov al, [es:di]
        mov ax, 4C00h
        int 21h
        end start
