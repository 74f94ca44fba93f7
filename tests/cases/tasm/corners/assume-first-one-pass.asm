; With ASSUME above the segment and nothing that shrinks, a far call stays far.
        assume cs:program
program segment
work:   retf
start:  call far ptr work
        nop
program ends
        end start
