; ea86 --dialect nasm
cpu 8086
        shl ax, 4
        mfence
