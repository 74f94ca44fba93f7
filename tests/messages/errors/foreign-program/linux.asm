; ea86 --dialect nasm
        global _start
_start: mov rax, 60
        syscall
