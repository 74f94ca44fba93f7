.model tiny
locals
pause macro
    local @@again
@@again: loop @@again
endm
.code
org 100h
start:
@@top:
    pause
    jmp @@top
end start
