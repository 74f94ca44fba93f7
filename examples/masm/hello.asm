; MASM 6 writes a program's first and last lines for it: .STARTUP loads DS, and .EXIT returns to DOS.

        .model small
        .stack  100h

        .data
message BYTE    "Hello, world!", 13, 10

        .code
        .startup
        mov     dx, OFFSET message
        mov     cx, SIZEOF message
        mov     bx, 1                   ; the handle of standard output
        mov     ah, 40h                 ; write CX bytes
        int     21h
        .exit   0
        END
