; ea86 --dialect nasm
org 100h
.code
        mov ax, 1 load the count
        mov cx, sizeof text
        mov %ax, %bx
        mov [bx] byte, 5
        mov [byte text], 5
        rep movs
        osp nop
        mov al, A
        ret
text    db Hello
        times 10, db 0
        db dup (10)
