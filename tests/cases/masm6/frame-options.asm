; IRET has the exit code and IRETF has none; FORCEFRAME and LOADDS add to the entry code.
        .model  small, c
        .data
flag    byte    1
total   word    2
big     dword   3
step    sbyte   -4
delta   sword   -5
        .code
start:
handler proc    uses ax si
        iret
        iret
        iretf
handler endp
forced  proc    <forceframe>
        ret
forced  endp
callback proc    far <loadds> uses di
        ret
callback endp
triple  struct
        byte    3 dup (?)
triple  ends
packed  proc
        local   one:byte, two:triple, three:triple, four:word
        lea     ax, three
        mov     ax, four
        ret
packed  endp
        end     start
