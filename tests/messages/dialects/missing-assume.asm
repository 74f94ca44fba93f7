; Nor can a missing ASSUME.
data segment
count db 5
data ends
code segment
start:  mov ax, data
        mov ds, ax
        mov al, count
        mov ah, 4Ch
        int 21h
code ends
end start
