; ea86 --dialect emu8086
data    segment
count   dw 1
        ends
code    segment
start:  mov ax, count
        mov ax, 4C00h
        int 21h
        ends
        end start
