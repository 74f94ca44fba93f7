; Each procedure that is left open gets its warning.
        .model tiny
        .code
        org 100h
first   proc
        call second
second  proc
        ret
        end first
