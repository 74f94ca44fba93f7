; In a Pascal procedure the last local of each list lies nearest BP.
        .model small, pascal
        .code
start   proc
        local first:word, buffer:byte:5, last:dword
        local more:word, most:word
        mov ax, first
        lea si, buffer
        les di, last
        mov ax, more
        mov ax, most
        ret
start   endp
        end start
