; A macro within a macro shows its call, and parameters are replaced in comments too.
        .model tiny
put     macro char
        mov dl, char            ; char goes in DL ;; and this goes nowhere
        int 21h
        endm
twice   macro what
        ; not listed
        put what
again&what: put what
        include lstinner.inc
        endm
        .code
        .startup
        twice 7
        .sall
        twice 8
        .lall
        twice 9
        .exit
        end
