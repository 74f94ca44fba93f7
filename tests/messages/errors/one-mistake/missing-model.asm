; ea86 --dialect tasm
        .code
start:  mov dl, '*'
        mov ah, 2
        int 21h
        mov ax, 4C00h
        int 21h
        end start
