.model tiny
.code
.486
.387
.487
.586
org 100h
start:
    fld1
    dw @cpu
end start
