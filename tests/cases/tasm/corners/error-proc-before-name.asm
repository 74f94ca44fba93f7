; Outside Ideal mode, PROC comes after the name.
        .model small
        .code
start:  nop
        proc work
        ret
        end start
