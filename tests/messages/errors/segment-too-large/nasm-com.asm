        org 0x100
        ret
        times 65400 db 0
