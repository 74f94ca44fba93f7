; .CONTINUE in an endless loop goes to the top; only a bare register is tested with OR.
        .model  small, c
        .data
flag    byte    1
total   word    2
big     dword   3
step    sbyte   -4
delta   sword   -5
        .code
start:
forever =       1
        .while  forever
        .continue .if ax
        .break  .if sword ptr bx == 0
        .endw
        assume  cx:sword
        .if     cx < 1 && dx == later
        nop
        .endif
later   =       0
        .exit   1 + 1
        end     start
