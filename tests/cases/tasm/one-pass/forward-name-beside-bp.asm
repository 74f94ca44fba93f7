; One pass takes a forward name for a variable that DS reaches, so beside BP it keeps room for an override.
data segment
        db 1
data ends
code segment
        assume cs:code, ds:data
start:  mov ax, [bp+skip]
        mov ax, [bx+skip]
        mov ax, ss:[bp+skip]
        lea ax, [bp+skip]
        xor [bp+flag], dl
        assume ss:data
        mov ax, [bp+skip]
flag    db 1
code ends
skip    = 2
        end start
