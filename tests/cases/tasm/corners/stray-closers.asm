; ENDS, and an ENDP with no name, may close nothing.
        .model tiny
        .code
        org 100h
start:
        nop
        endp
        ends
        ends
        assume
        assume es:0
        end start
