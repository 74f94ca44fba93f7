; Fields, nested blocks and instances, with and without values.
        .model small
        .stack 64
point   struc
x       dw ?
tag     db 'ab'
        align 8
        union
low_    db ?
both    dw ?
        ends
point   ends
line_   struc
ends_   point 2 dup (<>)
shade   db 7
line_   ends
        .data
one     point <1>
two     point <>, <, 'z'>
some    line_ 3 dup (<>)
none    line_ ?
        db 1
        evendata
        .code
start:  mov ax, size line_
        end start
