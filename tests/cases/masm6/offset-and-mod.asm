; OFFSET of a type is 0, MOD takes the sign of the quotient, and under M510 OFFSET counts from the segment.
        option m510
both    group first, second
point   struc
x       dw ?
point   ends
first   segment
        db 1
first   ends
second  segment
v       db 2
second  ends
code    segment
start:  mov ax, offset point
        mov ax, 100 mod -16
        mov ax, -100 mod -16
        mov ax, offset v
        dw v, offset v
code    ends
        end start
