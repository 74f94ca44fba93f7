; ea86 --dialect tasm --format com
        ideal
        model tiny
        stack 100h
        codeseg
        org 100h
start:  ret
        end start
