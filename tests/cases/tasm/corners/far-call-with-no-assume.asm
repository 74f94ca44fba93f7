; With CS not assumed, a far call stays far.
program segment
work    proc far
        ret
work    endp
start:  call work
        nop
program ends
        end start
