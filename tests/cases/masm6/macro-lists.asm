; FOR skips an empty last item; parentheses do not protect a comma; % gives a sign and keeps text.
        .model  tiny
        .code
        org     100h
start:
        for     item, <>
        db      1
        endm
        for     item, <1,>
        db      2
        endm
        for     item, <(1,2)>
        db      3
        endm
spell   macro   text
        db      '&text'
        endm
sum     equ     <1+2>
        spell   %-1
        spell   %sum
        purge   spell
        spell   1
ahead   equ     last + 1
        db      ahead * 2
last    equ     3
        if1
        db      4
        endif
        end     start
