; ea86 --dialect masm
data    segment
total   dw 1
data    ends
code    segment
        assume cs:code
start:  mov ax, total
        inc total
        mov ax, 4C00h
        int 21h
code    ends
        end start
