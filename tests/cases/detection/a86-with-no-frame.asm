; With no segment, ORG or END the source is A86's, and starts at 100h.
        mov dx, offset text
        mov ah, 9
        int 21h
        ret
text    db 'Hello$'
