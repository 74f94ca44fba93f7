; An address that is only a number is as wide as its segment. With none assumed, .386 has made that 32 bits.
.386
data    segment use16
        byte 1
data    ends
code    segment use16
        assume ds:data, fs:later
start:  mov ax, es:[6Ch]
        mov ax, ds:[6Ch]
        mov ax, cs:[6Ch]
        mov ax, fs:[6Ch]
        mov ax, es:[bx+6Ch]
code    ends
later   segment use16
        byte 2
later   ends
end start
