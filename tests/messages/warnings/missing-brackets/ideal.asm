        ideal
        model tiny
        codeseg
        org 100h
start:  mov ax, total
        ret
total   dw 0
        end start
