; ea86 --dialect nasm
; One of the three jumps is always taken.
        org 100h
again:  cmp ax, bx
        jb again
        je again
        ja again
