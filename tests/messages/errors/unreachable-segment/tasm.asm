one     segment
        assume cs:one
start:  call helper
        mov ax, 4C00h
        int 21h
one     ends
two     segment
        assume cs:two
helper: ret
two     ends
        end start
