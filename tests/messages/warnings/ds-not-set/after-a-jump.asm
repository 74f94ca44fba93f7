; ea86 --dialect tasm
        .model small
        .stack
        .data
text    db 'Hello$'
        .code
start:
        jmp load
show:   mov si, offset text
        lodsb
        jmp done
load:   xor cx, cx
        jcxz show
done:
        mov ax, 4C00h
        int 21h
        end start
