; A label of code cannot lie where CS does not reach.
        .model small
        .data
text:   db 1
        .code
start:  nop
        end start
