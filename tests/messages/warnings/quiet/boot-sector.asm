; ea86 --dialect nasm
; A boot sector has no ORG 100h.
        mov si, text
        int 21h
        jmp $
text    db 'Hello$'
        times 510 - ($ - $$) db 0
        dw 0AA55h
