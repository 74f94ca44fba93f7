; NASM and emu8086 both have these numbers.
        org 0x100
        mov ax, total
        int 0x20
total   dw 5
