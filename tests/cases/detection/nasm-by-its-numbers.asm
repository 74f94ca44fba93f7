; With 0x, and none of TASM's words, a bare name is an address.
        org 0x100
        mov ax, text
        mov dx, ax
        ret
text    db 'Hello$'
