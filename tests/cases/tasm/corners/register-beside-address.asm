; Beside an address a register needs no brackets; beside zero it stays a register.
        .model tiny
        .code
        org 100h
start:
        mov al, items+bx
        mov ax, 2[bx]+si
        mov ax, bx[2]
        mov ax, bx+0
        mov ax, offset bx
        mov dx, offset items[bx]
items   db 1
        end start
