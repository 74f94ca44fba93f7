; MASM 5 and NASM would both take this, each in its own way.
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
end start
