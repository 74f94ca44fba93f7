; A text equate with a local name belongs to its procedure, even above its definition.
.model tiny
locals
.code
org 100h
first   proc
@@count equ <bx>
        mov ax, @@count
first   endp
second  proc
        mov ax, @@count
@@count equ <cx>
second  endp
third   proc
@@count: jmp @@count
third   endp
end first
