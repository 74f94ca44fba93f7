; The number in ST() is any constant expression, and may be defined further down.
        .model tiny
        .code
        org 100h
start:  fld st(depth)
        fadd st, st(depth * 2)
        fxch st(depth + 1)
        ret
depth   = 2
        end start
