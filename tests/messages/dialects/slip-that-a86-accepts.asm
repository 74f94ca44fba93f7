; In TASM's frame these are mistakes, not markers of A86.
code segment
assume cs:code
org 100h
start:  mov es, 0B800h
        mov al, 0FF
        ret
code ends
end start
