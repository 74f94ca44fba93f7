; ea86 --dialect tasm
        ideal
        model small
        stack 100h
        dataseg
count   db 1
        codeseg
start:
        mov ax, @data
        mov ds, ax
        mov ax, [count]
        mov ax, 4C00h
        int 21h
        end start
