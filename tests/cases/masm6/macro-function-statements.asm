; A macro function can be a statement or part of one, and its result is one argument.
        .model  tiny
        .code
        org     100h
start:
same    macro   text
        exitm   <text>
        endm
bytes   macro   list
        db      list
        endm
        same(<nop>)
same(count) =       2
        @CatStr(my, byte) db count
        bytes   same(<3, 4>)
pair    textequ same(<5, 6>)
db      pair
        end     start
