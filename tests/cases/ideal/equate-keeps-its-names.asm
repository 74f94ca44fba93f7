ideal
model tiny
codeseg
org 100h
side equ 5
twice equ side + side
copy equ side
side equ 9
start:
    mov ax, twice
    mov bx, copy
    ret
end start
