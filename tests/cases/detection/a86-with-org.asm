; One marker makes every number with a leading zero hexadecimal.
        org 100h
        mov cx, 0100
        mov ax, 04C00
        int 21h
