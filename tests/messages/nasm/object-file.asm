; ea86 --dialect nasm
segment code
..start:
        mov ax, data
        mov dx, seg text
