; ea86 --dialect nasm
        cpu 8086
        org 100h
        shl ax, 3
        ret
