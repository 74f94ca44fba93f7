; ea86 --dialect tasm
; USE32 is meant.
        .386
code    segment use32
        assume cs:code
start:  ret
code    ends
        end start
