; Names from further down, in chains and in arithmetic that no linker could do.
bits 16
        mov cx, (last - first) / 2
        add ax, last - first
        mov al, [bx+si+ONE+TWO+THREE+last-first]
        push (last - first) * 100
        times 2 cmp dx, THREE
        times last - first db 0xff
        resb THREE
first:  db ONE, TWO * 2, THREE
last:
THREE   equ ONE + TWO
TWO     equ ONE * 2
ONE     equ (last - first) / 3
