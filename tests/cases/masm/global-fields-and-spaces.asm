; MASM 5 knows a field and a label everywhere, and lets spaces separate a macro's arguments.
entry   struc
tag     db      1
amount  dw      2
entry   ends
pair    macro   one, two
        db      one, two
        endm
code    segment
        assume  cs:code, ds:code
        org     100h
first   proc
start:  mov     ax, amount[bx]
        inc     [bx].amount
shared: ret
first   endp
second  proc
        jmp     shared
second  endp
        pair    1 2
code    ends
        end     start
