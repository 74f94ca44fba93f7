; NASM would load the address.
        org 100h
        mov ax, count
        int 20h
count   db 5
