; In an expression ? is zero, so a forgotten DUP leaves one item.
.model tiny
.code
org 100h
start:  mov ax, ?
        ret
buffer  db 40 (?)
        dw 5 + ?, 2 * ?
end start
