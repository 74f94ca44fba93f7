; Before the 386 a symbol holds 16 bits, and a longer literal makes it text.
        .model tiny
        .code
        org 100h
start:
cut     equ 300*300+1
text    equ 65536+1
        dd cut*2, text*2
minus   = 0FFFFh
        db minus
        mov al, 0FF80h
        end start
