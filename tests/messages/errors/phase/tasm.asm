; ea86 --dialect tasm --one-pass
code    segment
        assume cs:code
start:  mov ax, total
        mov ax, 4C00h
        int 21h
total   dw 1
code    ends
        end start
