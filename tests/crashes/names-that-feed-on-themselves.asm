a equ b
b equ <a a>
m macro x
m x&x
endm
db a
m 1
