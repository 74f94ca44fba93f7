; Names that are used before they are defined. Build this with --show-passes.

        .model tiny
        .code
        org     100h

start:  jmp     main                    ; how far that is, nobody knows yet
stars   db      100 dup ('*')
main:   mov     si, offset stars
        mov     cx, COUNT
next:   mov     dl, [si]
        mov     ah, 02h                 ; print the character in DL
        int     21h
        inc     si
        loop    next
        ret
COUNT   =       10

        end     start
