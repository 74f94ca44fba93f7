; emu8086 needs no segments and no END. This program prints through the BIOS, so it needs no DOS either.

#make_com#
org 100h

        mov     si, offset message
next:   lodsb                           ; AL = the byte at SI; SI moves on
        cmp     al, 0
        je      done
        mov     ah, 0Eh                 ; the BIOS's teletype
        int     10h
        jmp     next
done:   ret

message db      "Hello, world!", 13, 10, 0
