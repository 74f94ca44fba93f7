; NASM would take the last word for a label.
        org 100h
        mov ah, 4Ch
        int 21h
        rett
