; In Ideal mode every EQU is text, those with local names too.
IDEAL
MODEL tiny
CODESEG
ORG 100h
PROC plot
@@x     equ [bp+6]
        mov ax, @@x
        ret
ENDP
PROC erase
@@x     equ [word bp+4]
        inc @@x
        ret
ENDP
END plot
