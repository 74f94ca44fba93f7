; A label of code is stored as CS reaches it.
both    group first, second
first   segment
        db 1
first   ends
second  segment
        assume cs:both
start:  nop
        dw start
        mov ax, offset start
        nop
second  ends
        end start
