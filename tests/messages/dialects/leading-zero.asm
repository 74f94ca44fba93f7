; To A86 the number is hexadecimal.
        mov ax, 0100
        int 20h
