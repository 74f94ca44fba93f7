; ea86 --dialect nasm
org 100h
%define LIMIT 5
#define FIRST 1
my loop:
        int 21 h
        movax, 5
        mov bx, 0x10h
        mov cx, 1 // how many
        mov al, byte ptr count
        jmp done:
done:   int20h
        ret
count   db 5
warn    db 'it's late', 13, 10, '$'
hello   db Hello World
room    10 dup (0)
