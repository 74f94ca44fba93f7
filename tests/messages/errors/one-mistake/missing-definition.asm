; ea86 --dialect nasm
        org 100h
        mov ax, [count]
        inc word [count]
        ret
