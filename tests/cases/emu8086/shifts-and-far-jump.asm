; << and >> bind less tightly than +, a far jump may name numbers, and SEG is CS.
org 100h
        mov ax, 1 << 3 + 1
        mov bx, 100h >> 4
        mov dx, seg fs
        jz fs
fs:     jmp 0FFFFh:0000h
