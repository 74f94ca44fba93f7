; Alone in parentheses a string is a number. In a list it is still a string.
bits 16
        db ('ab'), 'cd'
        dw ('abc')
        db 2 dup ('ab')
