; ea86 --dialect tasm
; RDTSC and a far JMP.
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        db 0Fh, 31h
        nop
        db 0EAh
old     dd 0
        end start
