; Each of the first two is short only if the other is, and ML leaves both long.
; The last reaches its label once it has shrunk itself, and so is short.
code segment
        assume cs:code
start:
        db 123 dup (90h)
        jz ahead
        jz start
        db 124 dup (90h)
ahead:  jz last
        db 127 dup (90h)
last:   ret
code ends
        end start
