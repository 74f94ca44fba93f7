; ea86 --dialect tasm
        .model small
        .stack
        .data
text    db 'Hello$'
        .code
start:
        mov dx, offset text
        mov ah, 9
        int 21h
        mov ax, 4C00h
        int 21h
        end start
