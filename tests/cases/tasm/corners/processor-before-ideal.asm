; The mode at MODEL decides the width, not the mode at .486.
        .486
        ideal
        model small
        codeseg
start:  mov eax, 1
        nop
        end start
