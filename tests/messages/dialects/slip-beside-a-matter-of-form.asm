; The missing END does not excuse the slip.
.model small
.stack 100h
.data
count db 5
.code
start:  mov ax, @data
        mov ds, ax
        mov ax, count
        mov ax, 4C00h
        int 21h
