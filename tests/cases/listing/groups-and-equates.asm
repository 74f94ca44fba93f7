; With no model a name is shown in its segment, not its group. An equate shows whatever it came to.
all     group code, data
data    segment
first   dw 1
second  dw 2
data    ends
where   equ offset second
para_   equ seg second
other   equ es:second
indexed = [bx+si-2]
field   = second[bx]
inverse equ not 80h
code    segment
        assume cs:code, ss:data
work    proc
        arg given:word
        ret
work    endp
start:  mov ax, where
code    ends
        end start
