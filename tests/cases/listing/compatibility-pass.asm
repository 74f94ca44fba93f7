; A module that tells its passes apart lists its conditionals and its controls.
        title Two passes
        if1
early   = 1
        else
late    = 2
        endif
code    segment
        assume cs:code
        org 100h
        .xlist
start:  jmp done
        .list
done:   ret
code    ends
        end start
