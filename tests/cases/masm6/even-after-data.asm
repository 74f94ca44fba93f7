; EVEN pads code with a NOP, even after a jump forward, but leaves a gap after a ? or a DUP.
code segment
        assume cs:code
start:  jmp past
        db 1
        even
past:   nop
        dw ?
        even
        nop
        db 2 dup (7)
        align 8
        nop
        db 1 dup (7), 8
        even
        ret
code ends
        end start
