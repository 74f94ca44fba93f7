; ea86 --dialect a86
        org 100h
        mov al, [cx]
        mov al, [bx+bp]
        mov ax, 4C00h
        int 21h
