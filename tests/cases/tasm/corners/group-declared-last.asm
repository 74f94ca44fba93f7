; ASSUME may name a group from further down, and a jump may cross its segments.
one     segment
        assume cs:both
start:  nop
back:   jmp ahead
one     ends
two     segment
ahead:  jmp back
two     ends
both    group one, two
        end start
