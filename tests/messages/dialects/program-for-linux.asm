; NASM could make a flat file of this, which nothing would run.
section .text
global _start
_start: mov eax, 1
        xor ebx, ebx
        int 0x80
