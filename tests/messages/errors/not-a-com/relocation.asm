; ea86 --dialect tasm --format com
        .model tiny
        .code
        org 100h
start:  mov ax, @data
        ret
        end start
