; ea86 --dialect tasm
; A later line has the `$`.
        .model small
        .stack
        .data
text    db 'Hello'
        db 13, 10
        db '$'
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
