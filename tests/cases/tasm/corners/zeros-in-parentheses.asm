; A ? in parentheses is a zero, not room.
        .model tiny
        .code
        org 100h
start:
        ret
        db (?)
        db 2 dup ((?))
        end start
