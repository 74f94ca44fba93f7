; An argument or a local has a type, but its SIZE is 0 and its LENGTH is 1.
        .model small, c
        .code
start   proc
        arg count:dword
        local buffer:word:4
        mov ax, size count
        mov ax, size buffer
        mov ax, length buffer
        mov ax, type buffer
        ret
start   endp
        end start
