; A section that is not stored follows the one named before it, even if that is .bss.
org 0x100
section .bss
first:  resb 3
section more nobits align=16
second: resb 1
section .data
        dw first, second
