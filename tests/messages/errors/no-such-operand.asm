.model small
.data
total 5
word1 db Hello
.code
start:
    mov ip, 5
    mov ax, flags
    cmp al, Y
    jnz ax
    loop cx
    ret 1, 2
end start
