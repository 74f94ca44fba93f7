        .model tiny
        .code
        org 100h
WIDE    =       90
if WIDE gt 80
        .err
endif
start:  ret
        end start
