; ea86 --dialect nasm
        mov ax，5
        mov al, ‘A’
        mоv bx, 1
first： nop
tоp:    jmp top
