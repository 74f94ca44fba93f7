        .model tiny
        .code
        org 100h
start   proc
        ret
        end start
