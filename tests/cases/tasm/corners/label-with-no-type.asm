; LABEL needs no type.
        ideal
        model tiny
        codeseg
        org 100h
start:
        label mark
        dw mark
        end start
