.model tiny
.code
org 100h
start:
include ctrlz.inc
    ret
end start
