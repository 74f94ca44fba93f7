; A jump that shrinks causes a second pass, in which the far call becomes near.
        assume cs:program
program segment
work:   retf
start:  call far ptr work
        jmp done
done:   nop
program ends
        end start
