; ea86 --dialect nasm
        times 20 nop
section table start=16
        db 1
section .bss
count:  dw 5
