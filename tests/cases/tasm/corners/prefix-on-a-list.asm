; A prefix goes with the first instruction of a list only.
.model tiny
.code
org 100h
start:  rep pop di si bp
        seges push word ptr [bx] ax
        ret
end start
