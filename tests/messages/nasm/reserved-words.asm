; ea86 --dialect nasm
ax:     nop
str     db "text"
        mov si, str
        mov cx, byte
        es: lodsb
