; ea86 --dialect tasm
        ideal
        model small
        stack 100h
        dataseg
text    db 'Hello$'
        codeseg
start:
        mov dx, offset text
        mov ah, 9
        int 21h
        mov ax, 4C00h
        int 21h
        end start
