; ea86 --dialect nasm
extern print
        call print
        call print
