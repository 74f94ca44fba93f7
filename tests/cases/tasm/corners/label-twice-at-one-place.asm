; A label may be repeated where it already is.
        .model tiny
        .code
        org 100h
start:
again:
again:  nop
work    proc
work:   ret
work    endp
        end start
