; A boot sector: 512 bytes that the BIOS loads at 7C00h, before there is any DOS.
; Start it in an emulator of a whole PC: qemu-system-i386 -drive format=raw,file=boot.bin

        bits    16
        org     0x7C00

        xor     ax, ax                  ; the BIOS promises nothing about DS
        mov     ds, ax
        mov     si, message
        cld
next:   lodsb
        test    al, al
        jz      halt
        mov     ah, 0x0E                ; the BIOS's teletype
        mov     bx, 7
        int     0x10
        jmp     next
halt:   hlt
        jmp     halt

message db      "Hello from the boot sector!", 0

        times   510 - ($ - $$) db 0
        dw      0xAA55                  ; marks the sector as one to boot from
