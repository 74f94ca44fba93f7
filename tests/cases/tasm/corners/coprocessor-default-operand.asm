; With no operand these take ST(1).
        .model tiny
        .code
        org 100h
start:
        fld
        fst
        fstp
        ffree
        end start
