; Added to a register, an OFFSET keeps its segment, and so may need an override.
        option casemap:none
        .model small
        .data
count   dw 1
        .code
table   dw start
entry   equ offset table
start:  mov ax, [bx+offset count]
        mov ax, [bx+offset table]
        mov ax, [bx+entry]
        mov ax, es:[bx+offset table]
        jmp [bx+offset table]
        end start
