; On a PROC line, a comma ends the list of registers.
        .model tiny
        .code
        org 100h
start:
work    proc c uses ax, count
        mov ax, count
        ret
work    endp
        end start
