; A86 would read `b[si]` as a byte at SI.
.model tiny
.code
org 100h
start:  mov al, b[si]
        ret
end start
