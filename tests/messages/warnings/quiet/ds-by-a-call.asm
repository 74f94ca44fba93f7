; ea86 --dialect tasm
; The procedure may load DS.
        .model small
        .stack
        .data
text    db 'Hello$'
        .code
start:
        call setup
        mov dx, offset text
        mov ah, 9
        int 21h
        mov ax, 4C00h
        int 21h
setup:  mov ax, @data
        mov ds, ax
        ret
        end start
