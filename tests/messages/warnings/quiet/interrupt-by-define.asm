; ea86 --dialect nasm
; A name is no slip.
%define SYSTEM 21
        org 100h
        int SYSTEM
        ret
