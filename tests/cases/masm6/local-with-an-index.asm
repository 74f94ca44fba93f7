; In local[esi] the base is ESI, so ML names SS.
        .386
        .model small
        .code
start proc c, count:dword
        local bytes[8]:byte
        mov al, bytes[esi]
        mov al, bytes[esi*2]
        mov al, [esi+bytes]
        mov eax, count[ebx]
        lea eax, bytes[esi]
        mov al, ds:bytes[esi]
        ret
start endp
        end start
