; NASM leaves out a value that has no comma before it, and a prefix before data.
section .text
        db 1, 2 3, 4
es      db 5
