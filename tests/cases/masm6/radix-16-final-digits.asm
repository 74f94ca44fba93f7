; Under .RADIX 16 a final B or D is a digit, which tells this source from TASM's.
.model tiny
.radix 16
.code
org 100
start:  cmp ah, 4b
        cmp ah, 4d
        ret
end start
