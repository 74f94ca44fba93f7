; ea86 --dialect a86
        org 100h
        mov dl, '*'
        mov ah, 2
        int 21h
