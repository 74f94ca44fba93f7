; A name given a register with = works in an address.
        .model tiny
        .code
        org 100h
start:
cursor  = di
        mov ax, [cursor+2]
        mov al, [cursor]
        mov ax, cursor
        end start
