; ea86 --dialect nasm
        org 100h
        jz short done
        times 200 nop
done:
        mov ax, 4C00h
        int 21h
