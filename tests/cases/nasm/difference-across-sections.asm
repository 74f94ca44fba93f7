; An address of the current section may be subtracted from anything.
org 0x100
        mov cx, buffer_end - $$
        mov dx, 0x8000 - $
        dw text - $
section .data
text:   db "abc"
section .bss
        resb 100
buffer_end:
