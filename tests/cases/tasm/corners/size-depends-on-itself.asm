; An instruction that would fit only if it were short stays long.
        .model tiny
        .code
        org 100h
start:
top:    add bx, bottom-top
        db 124 dup (0)
bottom: nop
        end start
