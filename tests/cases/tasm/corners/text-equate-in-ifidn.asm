; With no angle brackets, IFIDN and IFB see through a text equate.
        .model tiny
        .code
        org 100h
start:
mode    equ <a>
none    equ <>
        ifidn mode, <a>
        db 1
        endif
        ifb none
        db 2
        endif
        end start
