; A register keeps its meaning when a name is defined like it, unless the processor lacks it.
        .model tiny
        .code
        org 100h
start:
ch      db 1
bh      equ 5
eax     dw 2
st      db 3
        mov al, ch
        mov al, bh
        mov ax, eax
        mov al, st
        end start
