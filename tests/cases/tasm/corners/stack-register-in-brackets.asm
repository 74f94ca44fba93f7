.model tiny
.code
org 100h
start:
    fmulp st[1], st
    fld st(1+2)
end start
