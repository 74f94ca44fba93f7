; Each ARG line is laid out by itself.
        .model tiny
        .code
        org 100h
start:
work    proc pascal
        arg first:word
        arg second:word
        mov ax, first
        mov ax, second
        ret
work    endp
        end start
