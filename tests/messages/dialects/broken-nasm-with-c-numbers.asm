; emu8086 has these numbers too, and would find fewer errors. But the brackets are NASM's alone.
[org 0x100]
        inc [bx]
        dec [si]
        int 0x20
