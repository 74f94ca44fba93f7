; MASM goes round by a JMP.
.model small
.stack 100h
.data
count db 5
.code
start:  mov ax, @data
        mov ds, ax
        jz done
        db 200 dup (90h)
done:
        mov ax, 4C00h
        int 21h
end start
