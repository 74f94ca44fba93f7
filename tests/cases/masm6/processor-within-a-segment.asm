; A .386 inside a segment leaves later segments 16-bit.
data    segment
        .386
        byte 1
data    ends
code    segment
start:  mov ax, 1
code    ends
end start
