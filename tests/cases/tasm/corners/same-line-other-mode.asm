; A line that comes again is read in the mode of its own place.
        .model tiny
        .code
        org 100h
start:
        mov ax, [es:di]
        mov ax, ds:[5]
        ideal
        mov ax, [es:di]
        masm
        mov ax, [es:di]
        end start
