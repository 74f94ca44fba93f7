; The first jump reads far beyond the list. The others are right.
data    segment
        db 32 dup (0)
data    ends
code    segment
        assume cs:code, ds:data
choices dw done
start:  jmp cs:[bx+offset choices]
        jmp cs:choices[bx]
        jmp word ptr cs:[offset choices+bx]
done:   mov ax, 4C00h
        int 21h
code    ends
        end start
