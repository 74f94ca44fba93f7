; LABEL is a directive even after it has been used as a name.
        .model tiny
        .code
        org 100h
start:
label:  nop
jmp     label
        ret
        end start
