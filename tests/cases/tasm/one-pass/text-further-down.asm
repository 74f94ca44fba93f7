; A text equate that is not defined yet gets the room of a word variable.
.model tiny
.code
org 100h
start:  mov al, source
        add bx, step
        jmp again
        mov byte ptr [bx+step], 1
        ret
source  equ <bl>
step    equ <3>
again   equ start
end start
