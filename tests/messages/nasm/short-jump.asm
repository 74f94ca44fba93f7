; ea86 --dialect nasm
        jmp short last
        times 200 nop
last:   ret
