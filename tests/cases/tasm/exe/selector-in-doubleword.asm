; From the 386 on, a segment register goes to or from the low word of a doubleword.
        .model small
        .386
        .code
start:  mov ds, dword ptr [bx]
        mov dword ptr [bx], es
        end start
