; ea86 --dialect tasm
; The program writes the `$`.
        .model small
        .stack
        .data
text    db 8 dup (?)
        .code
start:
        mov ax, @data
        mov ds, ax
        mov di, offset text
        mov word ptr [di], 2441h
        mov dx, offset text
        mov ah, 9
        int 21h
        mov ax, 4C00h
        int 21h
        end start
