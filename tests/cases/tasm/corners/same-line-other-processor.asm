; A line that comes again is assembled for the processor of its own place.
        .model tiny
        .code
        org 100h
start:
        fld1
        .286
        fld1
        and bx, 1
        nosmart
        and bx, 1
        end start
