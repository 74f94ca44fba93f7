; Stays resident under `ea86 run --headless`, where standard input and output are files.
;
; A file is not quite a keyboard and a screen. This makes up the difference: input comes a key or a line at a time, Enter
; is pressed whenever it has run out, the BIOS's keyboard and teletype calls use the files too, and what is written
; reaches the disk at once, so that it survives a timeout.

        cpu 186
        org 100h
        jmp install

STDIN   equ 0
STDOUT  equ 1
STDERR  equ 2
BELL    equ 7
BACK    equ 8
LF      equ 10
CR      equ 13

old_dos:        dd 0
old_keyboard:   dd 0
old_video:      dd 0
character:      db 0
in_teletype:    db 0

%macro on 2                             ; function, where it is served
        cmp ah, %1
        je %2
%endmacro

dos:    on 01h, .key_with_echo
        on 02h, .write
        on 06h, .direct
        on 07h, .key
        on 08h, .key
        on 09h, .write
        on 0Ah, edit_line
        on 0Bh, .status
        on 0Ch, .forget_keys
        on 3Fh, .read_handle
        on 40h, .write_handle
.other: jmp far [cs:old_dos]
.key_with_echo:
        call take_key
        call echo
        iret
.key:   call take_key
        iret
.status:
        call peek
        mov al, 0
        jz .return
        dec al
.return:
        iret
.forget_keys:                           ; and then do function AL; but these keys were not typed too early
        cmp al, 01h
        je .as_function_al
        cmp al, 06h
        jb .return
        cmp al, 0Ah
        ja .return
.as_function_al:
        mov ah, al
        jmp dos
.direct:
        cmp dl, 0FFh
        jne .write
        call peek
        jz return_flags
        call take_key
        or sp, sp                       ; ZF clear: there was a key
        jmp return_flags
.read_handle:
        cmp bx, STDIN
        je read_line
        jmp .other
.write_handle:
        cmp bx, STDOUT
        je .write
        cmp bx, STDERR
        jne .other
        mov bx, STDOUT
        int 21h
        mov bx, STDERR
        jmp return_flags
.write: call real_dos
        call flush
return_flags:                           ; not IRET: the flags are the answer
        sti
        retf 2

; Function 0Ah. The buffer at DS:DX holds its size, then the count, then the text and a CR.
edit_line:
        pusha
        mov si, dx
        xor bx, bx
        mov cl, [si]
        sub cl, 1
        jc .done
.next:  call take_key
        cmp al, BACK
        je .erase
        mov [si+bx+2], al
        cmp al, CR
        je .end
        inc bx
        cmp bl, cl
        jbe .echo
        dec bx
        mov al, BELL
.echo:  call echo
        jmp .next
.erase: test bx, bx
        jz .next
        dec bx
        jmp .echo
.end:   mov [si+1], bl
        call echo
.done:  popa
        iret

; Function 3Fh on standard input, which stops after a line as it does at a keyboard.
read_line:
        push cx
        push si
        mov si, dx
        jcxz .done
.next:  call read
        jz .done
        mov [si], al
        inc si
        cmp al, LF
        loopne .next
.done:  mov ax, si
        sub ax, dx
        pop si
        pop cx
        clc
        jmp return_flags

keyboard:
        test ah, 0EEh                   ; functions 00h, 01h, 10h and 11h
        jnz .other
        test ah, 1
        jnz .poll
        call take_key
        call scan_code
        iret
.poll:  call peek
        jz return_flags
        call scan_code
        or sp, sp                       ; ZF clear: a key is waiting
        jmp return_flags
.other: jmp far [cs:old_keyboard]

video:  cmp ah, 0Eh
        jne .other
        cmp byte [cs:in_teletype], 0    ; DOS itself may write to the screen this way
        jne .other
        inc byte [cs:in_teletype]
        call echo
        dec byte [cs:in_teletype]
.other: jmp far [cs:old_video]

; Gives AH for the character in AL. Programs tell only these keys by their scan codes.
scan_code:
        mov ah, 1Ch
        cmp al, CR
        je .done
        mov ah, 01h
        cmp al, 27
        je .done
        mov ah, 39h
        cmp al, " "
        je .done
        mov ah, 0
.done:  ret

; Gives the next key in AL. A line's CR LF is one Enter, and so is the end of the input.
take_key:
        call read
        jz .enter
        cmp al, CR
        jne .done
        call peek
        cmp al, LF
        jne .enter
        call read
.enter: mov al, CR
.done:  ret

; As `read`, but the byte stays in the input.
peek:   call read
        jz .done
        pusha
        mov ax, 4201h
        mov bx, STDIN
        mov cx, -1
        mov dx, cx
        call real_dos
        popa
        or sp, sp
.done:  ret

; Gives the next byte of the input in AL. At its end, sets ZF and gives 0.
read:   pusha
        mov byte [cs:character], 0
        mov ah, 3Fh
        mov bx, STDIN
        call transfer
        jnc .counted
        xor ax, ax
.counted:
        test ax, ax
        popa
        mov al, [cs:character]
        ret

; Writes AL.
echo:   pusha
        mov [cs:character], al
        mov ah, 40h
        mov bx, STDOUT
        call transfer
        popa
        ; falls through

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

; Does function AH on handle BX, with `character` as the buffer.
transfer:
        push ds
        push cs
        pop ds
        mov cx, 1
        mov dx, character
        call real_dos
        pop ds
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
