; What TASM notes about offsets, idle overrides and a location counter that went back.
.model tiny
.code
org 100h
start:  mov es:[bx], offset start
        mov [bx], -300
        mov dx, [ss:bp+4]
        lea dx, [ds:si]
text    db 'abc'
count   equ $ - offset text
twice   = 2 * count
plain   equ $ - text
spare   label unknown
pad     macro n
        db n    ; this & that && n
        endm
        pad 1
        org $ + 40h
        org offset spare + 1
        ret
end start
