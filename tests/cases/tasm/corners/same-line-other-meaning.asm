; A line that comes again sees the macro or the name that has taken its words.
        .model tiny
        .code
        org 100h
start:
        inc bx
        clc
clc     macro
        stc
        endm
        clc
        purge clc
        inc bx
        end start
