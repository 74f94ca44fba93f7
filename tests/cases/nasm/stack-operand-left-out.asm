; With no operand, these take ST1.
bits 16
        fld
        fst
        fstp
        ffree
        ffreep
