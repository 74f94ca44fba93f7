; PTR turns an offset back into memory.
        .model tiny
        .code
        org 100h
start:
total   dw 1
        mov ax, word ptr offset total
        mov al, byte ptr [offset total]
        end start
