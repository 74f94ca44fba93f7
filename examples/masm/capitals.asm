; .WHILE, .IF and INVOKE look like a high-level language. Build this with --listing-all to see the plain comparisons,
; jumps and pushes that they become.

        .model small, c
        .stack  100h

shout   PROTO   text:PTR BYTE

        .data
phrase  BYTE    "Mind the gap.", 0

        .code
        .startup
        INVOKE  shout, ADDR phrase
        .exit   0

shout   PROC    USES si, text:PTR BYTE
        mov     si, text
        .WHILE  BYTE PTR [si] != 0
            mov     dl, [si]
            .IF     dl >= 'a' && dl <= 'z'
                sub     dl, 'a' - 'A'
            .ENDIF
            mov     ah, 02h
            int     21h
            inc     si
        .ENDW
        ret
shout   ENDP

        END
