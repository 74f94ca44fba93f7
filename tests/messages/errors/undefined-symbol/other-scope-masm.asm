; ea86 --dialect masm
        .model small, c
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        jmp again
delay   proc
again:  loop again
        ret
delay   endp
        end start
