; Macros run while the program is assembled. Build this with --listing-all to see the lines that they write.

        .model tiny

putc    macro   character
        mov     dl, character
        mov     ah, 02h
        int     21h
        endm

        .code
        org     100h
start:  mov     si, offset squares
        mov     cx, COUNT
next:   lodsb
        aam                             ; AH = tens, AL = units
        add     ax, '00'
        mov     bx, ax
        putc    bh
        putc    bl
        putc    ' '
        loop    next
        ret                             ; DOS left the address of an exit on the stack

squares label   byte
n       =       1
        rept    9                       ; the assembler works out the table; the program only reads it
        db      n * n
n       =       n + 1
        endm
COUNT   =       $ - squares

        end     start
