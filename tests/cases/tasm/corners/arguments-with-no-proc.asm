; ARG and LOCAL work after a plain label.
        .model tiny
        .code
        org 100h
start:
        arg given:word
        local kept:word
        mov ax, given
        mov kept, ax
        end start
