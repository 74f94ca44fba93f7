; A function can call itself after %, a macro can define one with a joined name, and <%x> is evaluated.
        .model  tiny
        option  casemap:none
product macro   count
        if      count le 1
        exitm   <1>
        endif
        exitm   %count * product(%count - 1)
        endm
getter  macro   what, value
get&what macro
        exitm   <value>
        endm
        endm
spell   macro   text
        db      '&text'
        endm
        .code
        org     100h
start:  nop
        getter  five, 5
        db      product(4), getfive()
        spell   <%1+1>
Work    proc
Work    endp
work    proc
work    endp
        end     start
