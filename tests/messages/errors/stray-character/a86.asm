; ea86 --dialect a86
        org 100h
        mov ax，bx
        mov al, ‘a’
        mоv ax, bx
        mov ax, bx
        mov ax, 4C00h
        int 21h
