; Outside a macro, & is part of a name. So is a letter beyond ASCII, after the first.
.model tiny
.code
org 100h
start:  call save&quit
        mov ax, tamaño
        ret
ideal
proc save&quit
        ret
endp save&quit
tamaño  dw 7
end start
