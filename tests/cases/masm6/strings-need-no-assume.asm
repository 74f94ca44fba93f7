; The operands of a string instruction give its size, even if ES is not assumed to reach them.
        .model small
        .data
from    dw 1
to      dw 2
        .code
start:  movs to, from
        cmps from, to
        stos to
        scas to
        end start
