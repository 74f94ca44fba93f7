; ea86 --dialect masm
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        jz short done
        db 200 dup (90h)
done:
        mov ax, 4C00h
        int 21h
        end start
