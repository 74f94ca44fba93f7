; In Ideal mode a structure's name is no address.
        ideal
        model tiny
        codeseg
        org 100h
start:
        struc point
x       dw 1
y       dw 2
        ends
        mov ax, offset point.y
        end start
