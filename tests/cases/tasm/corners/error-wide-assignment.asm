; Before the 386, = holds 16 bits.
        .model tiny
        .code
        org 100h
start:
limit   = 12345678h
        end start
