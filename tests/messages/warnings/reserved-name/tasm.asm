        .model tiny
        .code
        org 100h
start:  ret
length  dw 3
        end start
