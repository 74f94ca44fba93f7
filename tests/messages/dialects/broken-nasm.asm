; One error, and not one for each line that TASM cannot read.
[org 0x100]
        mov si, table
        mov byte [si], 0x20
        jmp .nowhere
table:  times 4 db 0
