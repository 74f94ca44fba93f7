; In NASM a bare name is always an address, and brackets always mean memory.

        bits    16
        org     0x100

section .text
        mov     dx, message
        mov     cx, length
        mov     bx, 1                   ; the handle of standard output
        mov     ah, 0x40                ; write CX bytes
        int     0x21
        ret

section .data
message db      "Hello, world!", 13, 10
length  equ     $ - message
