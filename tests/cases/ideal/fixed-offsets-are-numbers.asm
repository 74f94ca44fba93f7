; The linker cannot move a private segment off its paragraph, so a small offset in one fits in a byte.
IDEAL
SEGMENT vars
        db 1
small_v dw 2
        db 200 dup (0)
large_v dw 3
ENDS
SEGMENT shared public
other   dw 4
ENDS
SEGMENT program
ASSUME cs:program, ds:vars, es:shared
start:  mov ax, [small_v+bx]
        mov ax, [large_v+bx]
        mov ax, [other+bx]
        mov ax, [bp+offset small_v]
        mov ax, [ahead+bx]
        add bx, offset small_v
        add bx, offset large_v
        add bx, offset other
ahead   dw 5
ENDS
END start
