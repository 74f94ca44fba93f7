; ea86 --dialect tasm
        .model small
        .stack
        .data
count   dv 1
        text 'Hello$'
        .code
start:
        mov ax, @data
        mov ds, ax
        int21h
        mov ah, 9 int 21h
        mov ax bx
        add ax
        mov ax, 4C00h
        int 21h
        end start
