; Within quotes only a single & before a parameter counts.
        .model tiny
        .code
        org 100h
start:
show    macro a
        db "a&a a& &a& &&a"
        endm
        show x
        end start
