; ea86 --dialect nasm
org 0x100
start:  mov ax, start >> 4
        times 510-$ db 0
        times COUNT nop
org 0x200
COUNT   equ 2
first   equ second + 1
second  equ first + 1
