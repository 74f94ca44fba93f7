; The value, or the address?
        org 100h
        mov ax, total
        int 20h
total   dw 5
