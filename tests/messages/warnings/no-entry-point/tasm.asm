        .model small
        .stack
        .code
start:
        mov ax, 4C00h
        int 21h
        end
