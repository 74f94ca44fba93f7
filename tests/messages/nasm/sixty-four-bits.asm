; ea86 --dialect nasm
        mov ax, missing
bits 64
        mov rax, 1
        push r8
