again   macro
        again
        endm
        .model tiny
        .code
        org 100h
start:  again
        end start
