; In Ideal mode an override may stand before a variable in brackets.
        ideal
        model tiny
        codeseg
        org 100h
start:
count   dw 1
        mov ax, es:[count]
        mov al, byte ptr es:[count]
        end start
