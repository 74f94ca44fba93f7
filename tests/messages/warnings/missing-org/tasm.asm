; ea86 --dialect tasm
        .model tiny
        .code
start:
        mov dx, offset text
        mov ah, 9
        int 21h
        ret
text    db 'Hello$'
        end start
