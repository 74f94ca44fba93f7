; A union takes the default of the one member that has a value.
        .model tiny
        .code
        org 100h
start:
cell    union
small1  db ?
wide    dw 5
cell    ends
        cell <>
        db 9
        end start
