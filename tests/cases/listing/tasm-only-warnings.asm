; The listing has the warnings that TASM gives, whether or not ea86 reports them.
stack   segment stack
        dw 32 dup (?)
stack   ends
display macro
        endm
code    segment
        assume cs:code
limit   = 5
table   db 1, , 2
start:  push [bx]
        mov [bx], 300
        cmp [bx], -200
        mov ax, [limit]
        mov ax, [80h]
        mov al, [es:di]
        .386
        push [bx]
code    ends
        end start
