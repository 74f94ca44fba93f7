; emu8086 does not read ASSUME at all.
data segment
count db 5
data ends
code segment
        assume cs:code ds:data
start:  mov ax, data
        mov ds, ax
        mov al, count
        mov ah, 4Ch
        int 21h
code ends
end start
