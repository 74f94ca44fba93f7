; ea86 --dialect tasm
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        times 3 db 0
buffer  resb 4
        mov ah, 0x09
        jz >next
next:
        mov ax, 4C00h
        int 21h
        end start
