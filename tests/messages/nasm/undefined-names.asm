; ea86 --dialect nasm
%define LIMIT 9
start:  mov al, FFh
        mov dx, Message
        mov si, mesage
.again: dec cx
other:  jnz .again
        ret
message: db "hi$"
