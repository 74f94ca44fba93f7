; MASM keeps a label to its PROC.
.model small
.stack 100h
.data
count db 5
.code
start:  mov ax, @data
        mov ds, ax
        call one
        call two
        mov ax, 4C00h
        int 21h
one proc
again:  loop again
        ret
one endp
two proc
again:  loop again
        ret
two endp
end start
