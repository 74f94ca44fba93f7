; The bits of OPATTR.
        .model  small, c
        .data
flag    byte    1
total   word    2
big     dword   3
step    sbyte   -4
delta   sword   -5
        .code
start:
work    proc    one:word
        nop
        dw      opattr work, opattr one, opattr total, opattr total[bx], opattr (offset total)
        dw      opattr 5, opattr ax, opattr missing, opattr (), .type work
work    endp
        end     start
