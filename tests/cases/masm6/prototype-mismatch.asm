; A PROC that disagrees with its PROTO, and a LOCAL below an instruction, are refused.
        .model  small, c
        .data
flag    byte    1
total   word    2
big     dword   3
step    sbyte   -4
delta   sword   -5
        .code
start:
work    proto   :word
work    proc    one:dword
work    endp
late    proc
        nop
        local   one:word
late    endp
        end     start
