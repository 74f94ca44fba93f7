; In Ideal mode too, a variable does not end the scope of local names.
        ideal
        model tiny
        codeseg
        org 100h
start:
        jmp @@over
count   db 1
@@over: ret
        end start
