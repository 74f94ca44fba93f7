; ea86 --dialect tasm
        .model tiny
        .code
        org 100h
start:
n       db 7
        mov al, n
        ret
        end start
