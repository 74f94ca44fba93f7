; ea86 --dialect tasm
        .386
code    segment
        assume cs:code
start:  mov ax, 4C00h
        int 21h
code    ends
        end start
