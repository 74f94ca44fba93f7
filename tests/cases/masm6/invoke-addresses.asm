; ADDR and the name of a procedure give a near or a far pointer, as the parameter asks.
        .model  small, c
        .data
flag    byte    1
total   word    2
big     dword   3
step    sbyte   -4
delta   sword   -5
        .code
start:
distant proc    far
distant endp
take    proc    one:dword, two:word
take    endp
        invoke  take, addr total, take
        invoke  take, distant, addr [bx+2]
        invoke  take, addr es:[di], addr take
        invoke  take, ds::si, cx
        end     start
