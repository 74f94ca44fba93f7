; A86's error, by its markers.
        push ax, bx
        mov b[si], 0FF
        if z inc cx
        call nowhere
        int 020
