; ea86 --dialect nasm
        org 100h
        mov ax, [Total]
        ret
total   dw 1
