; ea86 --dialect tasm
        ideal
        model tiny
        codeseg
        org 100h
start:
n       db 7
        mov al, [n]
        ret
        end start
