; OFFSET of a segment is its start. A variable is counted from the register that reaches it, whatever segment is named.
        .model small
        .stack 100h
        .data
        db 30 dup (1)
        .data?
count   dw ?
        .code
start:  mov ax, offset stack
        mov ax, offset dgroup:stack
        mov ax, offset _bss
        mov ax, _bss:count
        lea ax, _bss:count[bx]
        end start
