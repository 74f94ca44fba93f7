; ORG does nothing outside a segment.
        .model small
        org 100h
        .code
start:  mov ax, offset start
        nop
        end start
