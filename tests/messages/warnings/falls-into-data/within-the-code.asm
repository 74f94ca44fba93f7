; ea86 --dialect tasm
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        call show
        mov ax, 4C00h
        int 21h
show:   mov dl, letter
letter  db 'A'
        ret
        end start
