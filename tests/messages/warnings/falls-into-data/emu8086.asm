; ea86 --dialect emu8086
        org 100h
n       db 7
        mov al, [n]
        ret
