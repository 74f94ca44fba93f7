; In one group, OFFSET in brackets is counted from the group and reached through DS.
        ideal
        model tiny
        dataseg
pad     db 1,2,3
v       db 4
        codeseg
        org 100h
s:      mov al,[offset v]
        mov al,[offset here]
        mov al,[offset v+1]
        mov al,[bx+offset v]
        mov al,[bp+offset here]
        mov al,[es:offset v]
        mov al,[ss:offset here]
        inc [word offset v]
        ret
here    db 5
        end s
