; Lines joined by a backslash stand beside the bytes, and spaces at the end of a line count towards its length.
        .model tiny
        .code
        org 100h
start:  ret
text    db 'The first of three', \
           'and the second', \ ; with a comment
           13, 10
        dw 1, 2, text, text
        nop                     ; the words of this comment end in the very last column of them.  
        %trunc
        db 'too long for one row'
        %notrunc
        nop
        end start
