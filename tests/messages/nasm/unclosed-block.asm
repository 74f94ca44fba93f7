; ea86 --dialect nasm
        jmp last
%ifdef DEBUG
        int3
last:   ret
