; An .EXE file has separate segments, so the program must point DS at its data. This one reads a name and greets it.

        .model small
        .stack  100h

LONGEST equ     30

        .data
prompt  db      'Your name? $'
hello   db      13, 10, 'Hello, $'
line    db      LONGEST + 1             ; DOS's input buffer: the room, with one for Enter,
count   db      ?                       ; how many keys were typed,
keys    db      LONGEST + 1 dup (?)     ; and the keys

        .code
start:  mov     ax, @data               ; only the loader knows this number: it is a relocation
        mov     ds, ax

        mov     dx, offset prompt
        mov     ah, 09h
        int     21h
        mov     dx, offset line
        mov     ah, 0Ah                 ; read a line
        int     21h

        mov     bl, count
        mov     bh, 0
        mov     keys[bx], '$'           ; in place of the Enter
        mov     dx, offset hello
        mov     ah, 09h
        int     21h
        mov     dx, offset keys
        int     21h

        mov     ax, 4C00h
        int     21h
        end     start
