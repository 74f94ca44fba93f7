; A procedure ends the scope of the local names above it.
        ideal
        model tiny
        codeseg
        org 100h
start:
@@again: nop
        proc work
        ret
        endp
        jmp @@again
        end start
