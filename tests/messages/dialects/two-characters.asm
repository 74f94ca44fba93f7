; NASM puts the first character in the low byte.
        org 100h
        mov ax, 'ok'
        int 20h
