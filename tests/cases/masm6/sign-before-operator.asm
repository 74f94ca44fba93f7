; A sign may stand before SIZEOF, TYPE, LOW or PTR.
        .model small
        .data
table   dw 5 dup (0)
        .code
start:  add bx, -type table
        add bx, -sizeof table
        add bx, -lengthof table * 2 + 1
        add bx, +sizeof table
        add bx, 2 * -low 1234h
        add bx, 7 - sizeof table - 1
        add bx, -word ptr 3
        mov ax, table[si-type table]
        end start
