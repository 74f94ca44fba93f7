; Of two unscaled registers the first is the base, unless two numbers are added: then the alphabet decides.
bits 32
org 1000h
FIELD equ 0
        mov al, [esi+eax+3]
        mov al, [esi+eax+1+2]
        mov al, [esi-40h+eax+1]
        mov al, [esi+eax+2-2]
        mov al, [esi+FIELD+eax+4]
        mov al, [table+esi+ebx]
        mov al, [table+esi+ebx-1]
        mov al, [edx+ebp+LATER+1]
        mov al, [eax*1+esi+(1+2)]
        mov al, [esp+eax+4+4]
        mov al, [esi+eax*2+1+2]
table   db 0
LATER equ 8
