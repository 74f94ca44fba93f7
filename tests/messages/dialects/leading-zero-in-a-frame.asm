; TASM accepts this, so it is TASM. But A86 accepts it too.
code segment
assume cs:code
org 100h
start:  mov cx, 0100
        int 20h
code ends
end start
