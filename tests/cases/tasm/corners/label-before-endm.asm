; A label on the ENDM line belongs to the macro.
        .model tiny
        .code
        org 100h
start:
skip    macro
        local over
        jmp over
        nop
over:   endm
        skip
        skip
        end start
