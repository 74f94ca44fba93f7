; TASM's Ideal mode: the directive comes before the name, and every use of memory has brackets.
; The procedure takes its arguments on the stack.

        ideal
        model   small
        stack   100h

        dataseg
rows    dw      4

        codeseg
proc    draw_row pascal
        arg     glyph:word, columns:word
        uses    cx                      ; TASM writes the pushes, the pops and the frame in BP
        mov     cx, [columns]
        mov     dx, [glyph]
        mov     ah, 02h
@@next: int     21h
        loop    @@next
        mov     dl, 13
        int     21h
        mov     dl, 10
        int     21h
        ret
endp    draw_row

start:  mov     ax, @data
        mov     ds, ax
        mov     cx, [rows]
triangle:
        mov     ax, '*'
        call    draw_row pascal, ax, cx
        loop    triangle
        mov     ax, 4C00h
        int     21h
        end     start
