.model small
.data
pad db 0
total dw 0
.code
start:
    mov ax, ds:[offset total]
    mov ax, dgroup:[offset total]
    mov ax, word ptr es:[offset total]
    mov ax, es:[offset total][bx]
    mov ax, cs:[si+offset total]
    mov [bx], high 1234h
end start
