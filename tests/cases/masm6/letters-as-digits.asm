; ML takes a letter for a digit, even in a decimal number.
.model tiny
.code
.startup
        mov bl, 9F
        mov ax, 1AA1
        .exit
power   dword 1E3
        dd 1e+3
end
