; ea86 --dialect tasm
        ideal
        segment data
total   dw 1
        ends data
        segment code
        assume cs:code
start:  mov ax, [total]
        mov ax, 4C00h
        int 21h
        ends code
        end start
