; What counts as a use, and what .XCREF leaves out.
code    segment
        assume cs:code, ds:code
        public total
n       = 1
n       = n + 1
named   equ <total>
total   dw total
start:  loop start
        rept 30
        inc total
        endm
        .xcref
        inc total
        .cref
        inc named
        ifdef total
        endif
        if n
        endif
code    ends
        end start
