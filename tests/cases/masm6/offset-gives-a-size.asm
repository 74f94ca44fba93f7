.model small
.data
pad db 0
text db 'abc'
.code
start:
    mov [bx], offset text
    mov [di+2], seg text
    mov [si], offset later
    inc [bx+offset text]
    mov [bx], low 1234h
later:
end start
