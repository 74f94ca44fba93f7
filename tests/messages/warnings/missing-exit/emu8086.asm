; ea86 --dialect emu8086
        org 100h
        mov dl, '*'
        mov ah, 2
        int 21h
