; ea86 --dialect tasm
; RETF goes to the INT 20h at the start of the PSP.
        .model small
        .stack
        .code
main    proc far
        push ds
        xor ax, ax
        push ax
        ret
main    endp
        end main
