; ea86 --dialect tasm
        ideal
        model small
        stack 100h
        dataseg
first   dw 1
second  dw 2
        codeseg
start:
        mov ax, @data
        mov ds, ax
        mov [first], [second]
        mov es, 0B800h
        mov ax, 4C00h
        int 21h
        end start
