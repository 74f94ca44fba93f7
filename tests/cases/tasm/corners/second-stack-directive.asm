; A second .STACK can only make the stack larger.
        .model small
        .stack 20h
        .stack 40h
        .stack 10h
        .code
start:  nop
        end start
