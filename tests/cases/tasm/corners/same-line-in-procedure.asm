; A line that comes again still opens a frame, and is still skipped by IF.
        .model tiny
        .code
        org 100h
start:
        push ax
work    proc c given:word
        push ax
        if 0
        push ax
        endif
        ret
work    endp
        push ax
        ret
        end start
