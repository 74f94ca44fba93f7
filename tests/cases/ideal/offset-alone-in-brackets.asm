; OFFSET in brackets is a bare address: it brings no override, unless DS is assumed to hold nothing.
        ideal
segment d
        db 5
vb      db 1
ends
segment e
        db 5,6
eb      db 1
ends
segment c
        assume cs:c,ds:d,es:e
s:      nop
cb      db 1
        xor [byte offset cb],ah
        xor [offset cb],ah
        xor [offset eb],ah
        xor [offset vb],ah
        xor [offset fb],ah
        mov al,[offset cb+1]
        mov ax,[offset s]
        mov ax,[word offset eb]
        mov ax,[word ptr offset eb]
        mov al,[byte bx+offset eb]
        mov al,[byte offset eb+bx]
        mov al,[es:offset cb]
        mov al,[offset c:cb]
        lea ax,[offset cb]
        jmp [word offset cb]
        assume ds:nothing
        mov al,[offset cb]
        mov al,[offset eb]
        mov al,[bx+offset eb]
fb      db 2
ends
        end s
