; ea86 --dialect tasm
        ideal
        model tiny
        codeseg
start:
        mov dx, offset text
        mov ah, 9
        int 21h
        ret
text    db 'Hello$'
        end start
