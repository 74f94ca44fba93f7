; ea86 --dialect emu8086
        org 100h
        jz short done
        db 200 dup (90h)
done:
        mov ax, 4C00h
        int 21h
