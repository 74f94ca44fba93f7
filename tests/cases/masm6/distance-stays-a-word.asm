.model small
.386
.data
text db 'abcdef'
size1 equ $ - text
.code
start:
    cmp si, size1
    cmp ax, size1 / 2
    add di, 9 - size1
    sub bx, 2 * size1
    push size1
    shl si, size1 / 6
    mov al, [si+size1]
end start
