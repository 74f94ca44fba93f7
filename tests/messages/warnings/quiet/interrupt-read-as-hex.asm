; ea86 --dialect a86
; A leading zero makes it hexadecimal.
        mov ah, 04C
        int 021
