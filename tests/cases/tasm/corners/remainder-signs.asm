; MOD takes the sign of the quotient.
        .model tiny
        .code
        org 100h
start:
        dw 7 mod -2, -8 mod 3, -8 mod -3
        end start
