; PTR with no type is a pointer all the same, and a LABEL whose type is a prototype is code.
        .286
        .model small
taker   typedef proto pascal :far ptr
        .code
take    label taker
        ret 4
start proc pascal, anything:ptr
        invoke take, anything
        ret
start endp
        end start
