; emu8086 needs no processor directive for PUSHA.
.model small
.stack 100h
.data
count db 5
.code
start:  mov ax, @data
        mov ds, ax
        pusha
        popa
        mov ax, 4C00h
        int 21h
end start
