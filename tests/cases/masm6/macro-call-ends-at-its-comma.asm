; A line goes on after a comma, unless it calls a macro. In a text directive a quote does not hide a `>`.
        option casemap:none
        .model tiny
        .code
        org 100h
pair    macro first,
              second, third
        db first, second
        endm
start:  pair 1, 2,
        db 3,
           4
line    catstr <db ">, <ab>, <">
        line
        end start
