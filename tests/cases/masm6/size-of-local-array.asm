; SIZE and LENGTH see one element of a local array. SIZEOF and LENGTHOF see all.
        .model small, c
        .code
start   proc
        local buffer[4]:word
        mov ax, size buffer
        mov ax, length buffer
        mov ax, sizeof buffer
        mov ax, lengthof buffer
        ret
start   endp
        end start
