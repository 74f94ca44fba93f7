; The expression after % ends where another argument starts.
        .model tiny
        .code
        org 100h
start:
show    macro a, b
        db '&a/&b'
        endm
        show %1 + 2 3
        show x%1
        end start
