; ea86 --dialect nasm
.model small
main    proc
        mov ax, word ptr [bx]
        mov dx, offset text
        mov al, [bx][si]
        lods byte [si]
        call main
COUNT   = 5
text    db 'it''s'
