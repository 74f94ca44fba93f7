; On the 8086 a constant that is in AX already is not loaded again; a doubleword always is.
        .model  small, c
        .data
flag    byte    1
total   word    2
big     dword   3
step    sbyte   -4
delta   sword   -5
        .code
start:
many    proc    first:word, rest:vararg
many    endp
small   proc    one:byte, two:byte
small   endp
wide    proc    one:dword
wide    endp
        invoke  many, 1, 1, bx, 1, 0, 0, 70000
        invoke  small, 7, 7
        invoke  small, 0, bl
        invoke  wide, 0
        invoke  wide, 65536
        end     start
