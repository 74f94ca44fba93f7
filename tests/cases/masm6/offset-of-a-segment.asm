; OFFSET of a segment is its end, which is how MASM 5 programs find the top of their stack.
        .model small
        .stack 100h
        .data
count   db 30 dup (1)
        .code
start:  mov sp, offset dgroup:stack
        mov ax, offset stack
        mov ax, offset _data
        mov ax, offset _text
        mov ax, seg es:count
        jmp done
done:
        end start
