; In a segment of class CODE, TLINK shortens even a far jump that is written as data.
program segment 'CODE'
        assume cs:program
start:  db 0EAh
        dd done
done:   nop
program ends
        end start
