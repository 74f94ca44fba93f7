; ea86 --dialect nasm
        mov [count], 5
        inc count
        mov ax, bx + 2
        mov ax, [cx]
        mov ax 5
        mov ax, [bx
        mov ax, 2 +
        jmp far count
count   dw 0
