; In Ideal mode every EQU is text, nested calls are hidden, and a private segment's offsets are final.
        ideal
        %title "Ideal mode"
        model small
        stack 100h
        p286
count   equ 5+3
macro   inner reg
        inc reg                 ; reg stays as it is here
endm
macro   outer
        inner ax
endm
segment video at 0B800h
corner  dw ?
ends
segment own para private 'OWN'
self    dw self
ends
        dataseg
links   dw links, corner, self
        codeseg
proc    add_to pascal
        arg amount:word = bytes
        uses si
@@top:  outer
        ret
endp
start:  lea dx, links
        mov al, es:[di]
        mov [bx], 1234h
        call add_to pascal, [links+2]
        end start
