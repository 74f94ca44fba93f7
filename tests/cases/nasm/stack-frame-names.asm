; %arg and %local name the slots of a stack frame.
bits 16
%push
%stacksize small
%arg first:word, second:dword
%assign %$localsize 0
%local total:word, flag:byte
        enter %$localsize, 0
        mov ax, [first]
        les bx, [second]
        mov [total], ax
        mov [flag], al
%pop
