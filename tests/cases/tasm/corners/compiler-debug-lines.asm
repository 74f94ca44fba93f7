.model tiny
    ?debug S "sum.c"
.code
org 100h
start:
    ?debug L 3
    ret
end start
