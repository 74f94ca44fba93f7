; ea86 --dialect emu8086
        org 100h
        movzx ax, bl
        mov ax, 4C00h
        int 21h
