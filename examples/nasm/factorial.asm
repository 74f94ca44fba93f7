; A DOS program can use the 386's 32-bit registers. Each such instruction gets the prefix 66h:
; try `ea86 explain "mul ecx"`.

        bits    16
        org     0x100

        mov     eax, 1
        mov     ecx, 12
multiply:
        mul     ecx
        loop    multiply
        call    print_decimal
        ret

; Prints EAX, by calling itself for all but the last digit.
print_decimal:
        xor     edx, edx
        div     dword [ten]
        push    dx
        test    eax, eax
        jz      .digit                  ; a name with a dot belongs to the label above it
        call    print_decimal
.digit: pop     dx
        add     dl, '0'
        mov     ah, 0x02
        int     0x21
        ret

ten     dd      10
