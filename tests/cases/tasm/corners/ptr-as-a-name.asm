; PTR is still the operator after a type, when an argument has its name.
.model tiny
.code
org 100h
start   proc c
        arg ptr:word
        mov ax, word ptr [bp+4]
        ret
start   endp
end start
