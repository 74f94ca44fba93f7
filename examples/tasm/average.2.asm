; The second module of average.asm.

        .model small
        public  print_number

        .code
; Prints AX in decimal. The digits come out last first, so the stack turns them round.
print_number proc
        mov     bx, 10
        xor     cx, cx
split:  xor     dx, dx
        div     bx
        push    dx
        inc     cx
        test    ax, ax
        jnz     split
show:   pop     dx
        add     dl, '0'
        mov     ah, 02h
        int     21h
        loop    show
        ret
print_number endp

        end
