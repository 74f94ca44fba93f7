; OPTION PROLOGUE and EPILOGUE hand the frame to macros.
        .model  small, c
        .data
flag    byte    1
total   word    2
big     dword   3
step    sbyte   -4
delta   sword   -5
        .code
start:
entry   macro   who, flags, given, locals, saved, extra
        enter   locals, 0
        mov     ax, flags
        for     register, saved
        push    register
        endm
        exitm   %locals
        endm
parting macro   who, flags, given, locals, saved, extra
        for     register, saved
        pop     register
        endm
        leave
        retn    given
        endm
        .286
        option  prologue:entry, epilogue:parting
work    proc    pascal uses si di, one:word
        local   two:word
        mov     ax, two
        ret
work    endp
        end     start
