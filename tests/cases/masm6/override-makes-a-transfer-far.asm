; A segment before a near label makes the transfer far. A later GROUP lets a near one cross segments.
bios    segment at 0F000h
        org 0FFF0h
reset:
bios    ends
one     segment word 'CODE'
back:   ret
one     ends
two     segment word 'CODE'
start:  call cs:start
        jmp two:start
        jmp back
        jmp bios:reset
two     ends
both    group one, two
        end start
