; An immediate may add labels. The origin is lost, and the number is never shortened.
org 100h
        nop
first:  nop
second: mov ax, first+second
        add bx, first+second
        push 2*first
        mov cx, left+width
        cmp cx, 100+3*width
        mov dx, 5-first
left    dw 1
width   dw 2
