; Runs the program CHILD on a blank screen, and then writes the screen's memory to standard output.

        org 100h
        mov sp, stack_top
        mov bx, 100h                    ; paragraphs to keep; the rest are for the child
        mov ah, 4Ah
        int 21h
        mov ax, 3
        int 10h
        mov [parameters+4], cs
        mov bx, parameters
        mov dx, child
        mov ax, 4B00h
        int 21h
        jc .exit

        mov ax, 0B800h
        mov ds, ax
        xor dx, dx
        mov cx, 80 * 25 * 2
        mov bx, 1
        mov ah, 40h
        int 21h
.exit:  mov ax, 4C00h
        int 21h

child:          db "CHILD", 0
parameters:     dw 0, 80h, 0, 0, 0, 0, 0
stack_top       equ 1000h
