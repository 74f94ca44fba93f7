; SIZE and LENGTH bind to the name alone.
        .model tiny
        .code
        org 100h
start:
pair    struc
tag     db 1
list    dw 3 dup (2)
pair    ends
        one pair <>
        dw size one.list, length one.list
        end start
