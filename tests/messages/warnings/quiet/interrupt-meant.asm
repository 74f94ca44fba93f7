; ea86 --dialect tasm
; Interrupts 10h, 21h and 15h, written in decimal on purpose.
DOS     equ 21
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        mov ax, 3
        int 16
        mov ah, 2
        int 33
        mov ah, 88h
        int 21
        int DOS
        int 21d
        mov ax, 4C00h
        int 21h
        end start
