; NEAR PTR and FAR PTR give the inverse jump over a JMP. So does a far label in another segment.
other segment
away proc far
        ret
away endp
other ends
code segment
        assume cs:code
start:  jz near ptr next
next:   jc near ptr start
        js far ptr start
        jo away
        jp own
own proc far
        ret
own endp
code ends
        end start
