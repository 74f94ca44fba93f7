; A variable does not end the scope of local names.
        .model tiny
        .code
        org 100h
start:
        locals
        jmp @@over
count   dw 1
@@over: ret
        end start
