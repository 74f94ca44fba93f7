; A register that is assumed to hold a group counts from it, even to a variable outside the group.
        .model small
        .data
near_v  dw 1
        .fardata
        db 3
far_v   dw 2
        .code
start:  mov ax, ds:far_v
        mov ax, es:far_v
        mov ax, cs:near_v
        end start
