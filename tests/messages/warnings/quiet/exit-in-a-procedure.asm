; ea86 --dialect nasm
; The call does not come back.
        org 100h
        jmp start
quit:   mov ax, 4C00h
        int 21h
start:  call quit
