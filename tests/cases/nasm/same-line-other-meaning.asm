; A line that comes again is read by the width, the macros and the section of its own place.
        org 100h
        inc bx
        inc bx          ; this comment swallows the next line \
        inc bx
        bits 32
        inc bx
        bits 16
%define bx cx
        inc bx
%undef bx
        clc
%macro clc 0
        stc
%endmacro
        clc
%if 0
        inc bx
%endif
        inc bx
