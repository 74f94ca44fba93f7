; ea86 --dialect nasm
; Function 31h does not come back.
        org 100h
        mov dx, 20h
        mov ax, 3100h
        int 21h
