; A real may have an exponent and no point.
        .model tiny
        .code
        org 100h
start:
        dd 1e+2, 25e-2
        end start
