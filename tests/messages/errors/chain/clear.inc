clear   macro place
        mov byte ptr place, 0
        endm
