        .model tiny
        .386
        .code
        org 100h
start:  push [bx]
        push [bx]
        ret
        end start
