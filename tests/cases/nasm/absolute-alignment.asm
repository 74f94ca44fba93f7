; In absolute space, alignment counts from the start of the section, or from zero.
org 0x100
        nop
absolute $
flag:   resb 1
        alignb 4
count:  resb 1
absolute 0x401
        alignb 2
port:   resw 1
section .text
        dw flag, count, port
