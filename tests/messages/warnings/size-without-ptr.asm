.model tiny
.code
org 100h
start:
    mov al, byte [bx]
    ret
end start
