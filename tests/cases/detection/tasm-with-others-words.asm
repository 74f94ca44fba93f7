; Words of A86 and NASM, as names, in a comment (%define, #EM) and in a string.
code segment
assume cs:code, ds:code
org 100h
start:  mov al, b[si]
        mov ax, w[bx]
        mov cl, times
        ret
b       db '0x10 [bits 16]'
w       dw 1
times   db 3
code ends
end start
