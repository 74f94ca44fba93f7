; ea86 --dialect nasm
org 0x7c00
        jmp $
        times 300 dw 0
        times 510-($-$$) db 0
        dw 0xaa55
