; A narrow argument is widened by its sign, in a way that depends on the processor.
        .model  small, c
        .data
flag    byte    1
total   word    2
big     dword   3
step    sbyte   -4
delta   sword   -5
        .code
start:
wide    proc    one:dword
wide    endp
each    macro
        for     value, <flag, total, step, delta, bh, [bx], -1>
        invoke  wide, value
        endm
        endm
        each
        .286
        each
        .386
        each
        end     start
