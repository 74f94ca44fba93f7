; Of two overrides, the inner one counts.
        .model tiny
        .code
        org 100h
start:
        mov ax, es:ds:[bx]
        mov ax, ds:es:[bx]
        end start
