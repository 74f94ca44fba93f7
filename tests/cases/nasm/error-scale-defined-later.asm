; Rejected: a scale must be known on its line.
bits 32
        mov eax, [ebx*SCALE]
SCALE   equ 4
