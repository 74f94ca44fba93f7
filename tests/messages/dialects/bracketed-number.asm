; TASM, which wants only an END, would load the number.
.model small
.stack 100h
.data
count db 5
.code
start:  mov ax, @data
        mov ds, ax
        mov ax, [80h]
        mov ax, 4C00h
        int 21h
