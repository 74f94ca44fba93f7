; In a string, the & that closes one parameter does not open the next.
        .model tiny
        .code
        org 100h
both    macro a, b
        db '&a&b', '&a&&b', '&a&_&b', 'x&b&a', '&a&b&a'
        endm
start:  both 1, 2
        end start
