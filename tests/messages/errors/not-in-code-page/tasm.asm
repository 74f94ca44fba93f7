; ea86 --codepage 437
        .model tiny
        .code
        org 100h
start:  ret
        db 'Привет'
        end start
