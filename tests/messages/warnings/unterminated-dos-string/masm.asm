; ea86 --dialect masm
        .model small
        .stack
        .data
text    db 'Hello', 0
        .code
start:
        mov ax, @data
        mov ds, ax
        mov dx, offset text
        mov ah, 9
        int 21h
        mov ax, 4C00h
        int 21h
        end start
