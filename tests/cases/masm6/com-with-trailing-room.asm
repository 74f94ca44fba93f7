; LINK writes the whole of the last segment that has data, and nothing of those after it.
        .model tiny
        .code
        org 100h
start:  ret
        .data
        db 1
        db 20 dup (?)
        .data?
        db 9 dup (?)
        end start
