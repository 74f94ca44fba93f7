; ea86 --dialect tasm
        rept 150
        nop
        endm
        end
