; A missing END cannot change what a program means.
.model small
.stack 100h
.data
count db 5
.code
start:  mov ax, @data
        mov ds, ax
        mov ax, 4C00h
        int 21h
