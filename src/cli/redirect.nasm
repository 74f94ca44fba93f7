; Stays resident under `ea86 run --headless`, where standard input and output are files.
;
; A file is not quite a keyboard and a screen. This makes up the difference: a line ends with one Enter key, Enter is
; pressed whenever the input has run out, the BIOS's keyboard and teletype calls use the files too, and what is written
; reaches the disk at once, so that it survives a timeout.

        cpu 186
        org 100h
        jmp install

STDIN   equ 0
STDOUT  equ 1
STDERR  equ 2

old_dos:        dd 0
old_keyboard:   dd 0
old_video:      dd 0
character:      db 0
enter_file:     db "D:\ENTER.TXT", 0

dos:    cmp ah, 0Ch
        je .forgets_keys
        cmp ah, 01h
        je .echoes
        cmp ah, 07h
        je .waits_for_key
        cmp ah, 08h
        je .waits_for_key
        cmp ah, 0Ah
        je .waits_for_key
        cmp ah, 06h
        je .polls
        cmp ah, 0Bh
        je .polls
        cmp ah, 02h
        je .writes
        cmp ah, 09h
        je .writes
        cmp ah, 40h
        jne .other
        cmp bx, STDOUT
        je .writes
        cmp bx, STDERR
        jne .other
        dec bx
        int 21h
        mov bx, STDERR
        sti
        retf 2
.other: jmp far [cs:old_dos]
.forgets_keys:                          ; and then does function AL; but these keys were not typed too early
        cmp al, 01h
        je .as_function_al
        cmp al, 06h
        jb .other
        cmp al, 0Ah
        ja .other
.as_function_al:
        mov ah, al
        jmp dos
.echoes:                                ; DOSBox echoes only a real keyboard
        push dx
        mov ah, 08h
        int 21h
        mov dl, al
        mov ah, 02h
        int 21h
        mov al, dl
        mov ah, 01h
        pop dx
        iret
.waits_for_key:
        call await_key
.polls: call peek
.writes:
        call real_dos
        call flush
        sti
        retf 2                          ; not IRET: the flags are the answer

keyboard:
        test ah, 0EEh                   ; functions 00h, 01h, 10h and 11h
        jnz .other
        test ah, 1
        jnz .poll
        call await_key
        mov ah, 07h
        call real_dos
        call scan_code
        iret
.poll:  call peek
        jz .other
        mov al, [cs:character]
        call scan_code
        or sp, sp                       ; ZF clear: a key is waiting
        sti
        retf 2
.other: jmp far [cs:old_keyboard]

video:  cmp ah, 0Eh
        jne .other
        pusha
        push ds
        push cs
        pop ds
        mov [character], al
        mov ah, 40h
        mov bx, STDOUT
        mov cx, 1
        mov dx, character
        int 21h
        pop ds
        popa
.other: jmp far [cs:old_video]

; Gives AH for the character in AL. Programs tell only these keys by their scan codes.
scan_code:
        mov ah, 1Ch
        cmp al, 13
        je .done
        mov ah, 01h
        cmp al, 27
        je .done
        mov ah, 39h
        cmp al, " "
        je .done
        mov ah, 0
.done:  ret

; Looks at the next character, passing over line feeds. Sets ZF if there is none.
peek:   pusha
        push ds
        push cs
        pop ds
.next:  mov ah, 3Fh
        mov bx, STDIN
        mov cx, 1
        mov dx, character
        call real_dos
        jc .none
        cmp ax, 1
        jne .none
        cmp byte [character], 10
        je .next
        mov ax, 4201h
        mov cx, -1
        mov dx, cx
        call real_dos
        or sp, sp
        jmp .done
.none:  cmp ax, ax
.done:  pop ds
        popa
        ret

; Makes sure that there is a character to read.
await_key:
        call peek
        jnz .done
        pusha
        push ds
        push cs
        pop ds
        mov ax, 3D00h
        mov dx, enter_file
        call real_dos
        jc .failed
        mov bx, ax
        mov ah, 46h
        mov cx, STDIN
        call real_dos
        mov ah, 3Eh
        call real_dos
.failed:
        pop ds
        popa
.done:  ret

; A seek makes DOSBox write out what it has buffered.
flush:  pushf
        pusha
        mov ax, 4201h
        mov bx, STDOUT
        xor cx, cx
        xor dx, dx
        call real_dos
        popa
        popf
        ret

real_dos:
        pushf
        call far [cs:old_dos]
        ret

install:
        mov al, 16h
        mov di, old_keyboard
        mov dx, keyboard
        call hook
        mov al, 10h
        mov di, old_video
        mov dx, video
        call hook
        mov al, 21h
        mov di, old_dos
        mov dx, dos
        call hook
        mov dx, install
        int 27h                         ; end, and keep everything below DX

; Saves the vector of interrupt AL at DI, and points it at DX.
hook:   mov ah, 35h
        int 21h
        mov [di], bx
        mov [di+2], es
        mov ah, 25h
        int 21h
        ret
