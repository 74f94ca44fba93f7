; A line that comes again is read in the radix of its own place.
        .model tiny
        .code
        org 100h
start:
        mov al, 10
        mov al, 10
        .radix 16
        mov al, 10
        end start
