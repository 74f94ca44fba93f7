; A label and an OFFSET stay numbers, PTR keeps an immediate wide, and LEA loses its override.
        .model  small, c
        .data
flag    byte    1
total   word    2
big     dword   3
step    sbyte   -4
delta   sword   -5
        .code
start:
        mov     ax, [start]
        mov     ax, cs:start
        mov     ax, ds:[offset total]
        add     bx, word ptr 1
        mov     ax, [bx+0FFFFh]
        lea     ax, es:[bx]
        lodsb   es:[si]
        xlatb   cs:[bx]
        .386
        pushw   1
        pushd   1
        push    byte ptr 1
        option  nosignextend
        and     bx, 1
        end     start
