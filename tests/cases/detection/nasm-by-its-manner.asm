; A86 accepts this too, and would put it at 100h. A size with no PTR is NASM's manner.
        inc word [total]
        ret
total:  dw 0
