; GETFIELD and SETFIELD move only the byte that holds the field.
        .model tiny
        .code
        org 100h
start:
bits    record top:3, middle:4, bottom:9
        getfield middle ax, bx
        getfield bottom dx, [si]
        setfield middle ax, bx
        end start
