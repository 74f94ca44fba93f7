        .model small
        .stack
        .code
start:  mov ds, @data           ; the data
        mov es, 0B800h
        mov ax, 4C00h
        int 21h
        end start
