; The smallest kind of DOS program, a .COM file: code, data and stack share one segment.

        .model tiny
        .code
        org     100h                    ; DOS keeps the first 256 bytes for itself

start:  mov     dx, offset message
        mov     ah, 09h                 ; print the text at DS:DX, up to a `$`
        int     21h
        mov     ax, 4C00h               ; end, with exit status 0
        int     21h

message db      'Hello, world!', 13, 10, '$'

        end     start
