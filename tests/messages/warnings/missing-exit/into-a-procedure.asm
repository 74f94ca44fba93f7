; ea86 --dialect masm
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        call beep
beep    proc
        mov dl, 7
        mov ah, 2
        int 21h
        ret
beep    endp
        end start
