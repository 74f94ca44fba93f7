; A variable's type beats a field's, and the last field beats the first.
        .model tiny
        .code
        org 100h
start:
pair    struc
tag     db 1
amount  dw 2
pair    ends
flag    db 1
        inc amount[flag]
        inc [bx+tag+amount]
        inc [bx+amount+tag]
        end start
