; DUP can be a name and an operator.
        .model tiny
        .code
        org 100h
start:
dup     db 1
        mov al, dup
        db 2 dup (1)
        end start
