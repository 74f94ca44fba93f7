; ea86 --dialect emu8086 --format com
        mov dx, offset text
        mov ah, 9
        int 21h
        ret
text    db 'Hello$'
