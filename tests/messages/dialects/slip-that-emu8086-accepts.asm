; The wrong name on ENDP stays an error, and the missing END is no excuse.
.model small
.stack 100h
.code
main    proc
        mov ax, 4C00h
        int 21h
mian    endp
