quiet equ 1
    nop