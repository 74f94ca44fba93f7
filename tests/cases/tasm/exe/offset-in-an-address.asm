; Added to a register, an OFFSET is counted from what DS or SS is assumed to hold. If that is nothing, its own segment
; chooses the register.
first   segment
        db 20 dup (1)
near_by dw 2
first   ends
second  segment
far_off dw 3
second  ends
code    segment
        assume cs:code
table   dw start
start:  mov ax, [bx+offset table]
        assume ds:first, es:second
        mov ax, [bx+offset near_by]
        mov ax, [bp+offset near_by]
        mov ax, [bx+offset far_off]
        mov ax, es:[bx+offset far_off]
        mov ax, offset table[bx]
        mov ax, word ptr [offset far_off]
        lea ax, [bx+offset table]
        jmp cs:[bx+offset table]
        jmp word ptr cs:[offset table+bx]
code    ends
        end start
