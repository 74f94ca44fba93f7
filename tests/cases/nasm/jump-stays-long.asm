; Each pass judges a jump by where its label was in the pass before. While the 200 jumps above it grow, the last seems
; far from its label and becomes long. That puts the label just out of reach, so it stays long.
bits 32
        times 200 jmp away
        jmp next
        times 127 nop
next:   times 200 nop
away:   ret
