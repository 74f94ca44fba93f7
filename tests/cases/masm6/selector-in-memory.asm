; ML marks the size of the memory that a segment register goes to or from.
        .386
narrow  segment use16
        assume cs:narrow
start:  mov ds, dword ptr [bx]
        mov dword ptr [bx], es
        mov ds, word ptr [bx]
narrow  ends
wide    segment use32
        assume cs:wide
        mov ds, dword ptr [ebx]
        mov ds, word ptr [ebx]
        mov word ptr [ebx], es
        mov ds, [ebx]
wide    ends
        end start
