; A86 accepts this too, and would read the number as hexadecimal.
        mov ax, 0b00001111
        ret
