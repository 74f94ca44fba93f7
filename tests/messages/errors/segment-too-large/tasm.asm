        .model small
        .stack
        .data
front   db 40000 dup (0)
back    db 40000 dup (0)
        .code
start:
        mov ax, 4C00h
        int 21h
        end start
