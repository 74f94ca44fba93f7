; A program in two modules: ea86 average.asm average.2.asm

        .model small
        .stack  100h
        extrn   print_number:proc       ; the linker fills in its address

        .data
marks   dw      72, 85, 91, 64, 78
COUNT   =       ($ - marks) / 2

        .code
start:  mov     ax, @data
        mov     ds, ax
        mov     si, offset marks
        mov     cx, COUNT
        xor     ax, ax
total:  add     ax, [si]
        add     si, 2
        loop    total
        mov     cx, COUNT
        xor     dx, dx                  ; DIV divides DX:AX
        div     cx
        call    print_number
        mov     ax, 4C00h
        int     21h
        end     start
