; DISPLAY and WARN can be names.
        .model tiny
        .code
        org 100h
start:
        call display
        mov al, warn
display proc
        ret
display endp
warn    db 1
        end start
