; A parameter is not replaced after a dot.
        .model tiny
        .code
        org 100h
start:
point   struc
y       dw 0
x       dw 0
point   ends
store   macro x
        mov [bx].x, x
        endm
        store 5
        end start
