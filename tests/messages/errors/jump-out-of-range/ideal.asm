; ea86 --dialect tasm
        ideal
        model small
        stack 100h
        codeseg
start:
        mov ax, @data
        mov ds, ax
        jz done
        db 200 dup (90h)
done:
        mov ax, 4C00h
        int 21h
        end start
