; ea86 --dialect masm
; .STARTUP loads DS.
        .model small
        .stack
        .data
text    db 'Hello$'
        .code
        .startup
        mov dx, offset text
        mov ah, 9
        int 21h
        .exit
        end
