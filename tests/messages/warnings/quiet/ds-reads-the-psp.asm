; ea86 --dialect tasm
; The command line is in the PSP.
        .model small
        .stack
        .code
start:
        mov cl, ds:[80h]
        mov si, 81h
        lodsb
        mov cs:saved, ds
        mov ax, 4C00h
        int 21h
saved   dw 0
        end start
