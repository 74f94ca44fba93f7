; ea86 --dialect nasm
org 100h
        mov al, count
        mov al, byte count
        cmp cx, left+width
        ret
count   db 5
left    dw 1
width   dw 2
