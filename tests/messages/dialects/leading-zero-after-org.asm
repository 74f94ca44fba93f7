; With an ORG the preference is the other way round.
        org 100h
        mov ax, 0100
        int 20h
