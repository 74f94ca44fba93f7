; A text equate is replaced after a dot.
        .model tiny
        .code
        org 100h
start:
place   equ <4>
        mov ax, [bx].place
        end start
