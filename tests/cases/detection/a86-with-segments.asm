; CODE and DATA, with no END or ASSUME, are A86's two counters.
data segment
total   dw ?
data ends
code segment
        mov total, 5
        int 20h
code ends
