        .model tiny
        .code
        org 100h
start:  ret
        db 'Hello
        end start
