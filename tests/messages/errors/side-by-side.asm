.model small
.stack 100 h
.data
text db 'it's late$'
room db 10 dub(0)
.code
start:
    mov ax, @ data
    mov dx, ofset greeting
    sub al, "0"h
    mov ah.9
    int 21 h
greeting db 'hello$'
end start
