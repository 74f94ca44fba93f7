; ea86 --dialect nasm
        db 1, 2 3, 300
