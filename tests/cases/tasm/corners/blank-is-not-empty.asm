; A space is not blank to IFB.
        .model tiny
        .code
        org 100h
start:
        ifb < >
        db 1
        else
        db 2
        endif
        end start
