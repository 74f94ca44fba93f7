; ea86 --dialect a86
        org 100h
n       db 7
        mov al, [n]
        ret
