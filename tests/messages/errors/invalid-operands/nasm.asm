; ea86 --dialect nasm
        org 100h
        jmp start
first   dw 1
second  dw 2
start:
        mov [first], [second]
        mov es, 0B800h
        mov ax, 4C00h
        int 21h
