; Padding takes up the growth of the jumps before it.
bits 16
top:    jz last
        jmp middle
        times 120 nop
        align 16
middle: jc top
        times 9 nop
        align 4, db 0
last:   jmp middle
