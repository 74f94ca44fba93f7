; ea86 --dialect nasm
        org 100h
start:  jmp .again
delay:
.again: loop .again
        ret
