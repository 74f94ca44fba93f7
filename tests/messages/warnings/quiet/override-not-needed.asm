; ea86 --dialect tasm
; These are the segments that the processor uses anyway.
        .model small
        .stack
        .code
start:
        mov ax, @data
        mov ds, ax
        mov al, [ds:si]
        mov al, [ss:bp]
        mov ax, 4C00h
        int 21h
        end start
