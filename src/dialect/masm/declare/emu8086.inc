; The macros and procedures that emu8086 programs expect of "emu8086.inc".
;
; All output goes through the BIOS teletype and all input through the BIOS keyboard. Nothing here has a variable or
; relies on DS, so it works in any kind of program. Registers are kept unless a comment says otherwise; flags are not.

; Prints a byte: a constant, a register or a variable.
PUTC MACRO character
        push ax
        mov al, character
        mov ah, 0Eh
        int 10h
        pop ax
ENDM

; Prints a quoted string. It lies in the code, and the CALL that steps over it leaves its address on the stack.
PRINT MACRO string
        LOCAL after_text, next, done
        push ax
        push si
        call after_text
        db string, 0
after_text:
        pop si
next:   mov al, cs:[si]
        test al, al
        jz done
        mov ah, 0Eh
        int 10h
        inc si
        jmp next
done:   pop si
        pop ax
ENDM

; Prints a quoted string, and starts a new line.
PRINTN MACRO string
        PRINT string
        PUTC 13
        PUTC 10
ENDM

; Moves the cursor of page 0. Columns and rows count from 0. The column cannot be in AH.
GOTOXY MACRO column, row
        push ax
        push bx
        push dx
        mov ah, row             ; AH, unlike DH, leaves a column in DL or DH as it is
        mov dl, column
        mov dh, ah
        mov bh, 0
        mov ah, 2
        int 10h
        pop dx
        pop bx
        pop ax
ENDM

??CURSOR_SHAPE MACRO shape
        push ax
        push cx
        mov cx, shape
        mov ah, 1
        int 10h
        pop cx
        pop ax
ENDM

CURSOROFF MACRO
        ??CURSOR_SHAPE 2809h
ENDM

CURSORON MACRO
        ??CURSOR_SHAPE 0809h
ENDM

; Takes the last character off the screen.
??RUB_OUT MACRO
        PUTC 8
        PUTC 32
        PUTC 8
ENDM

; Each DEFINE_ macro puts a near procedure where it stands, behind a jump over it.

; PRINT_STRING prints the text at DS:SI, up to a zero byte.
DEFINE_PRINT_STRING MACRO
        LOCAL next, done, beyond
        jmp beyond
PRINT_STRING PROC NEAR
        push ax
        push si
next:   mov al, [si]
        test al, al
        jz done
        mov ah, 0Eh
        int 10h
        inc si
        jmp next
done:   pop si
        pop ax
        ret
PRINT_STRING ENDP
beyond:
ENDM

; PTHIS prints the text that follows its CALL, and returns to what follows the text's zero byte.
DEFINE_PTHIS MACRO
        LOCAL next, done, beyond
        jmp beyond
PTHIS PROC NEAR
        push bp
        mov bp, sp
        push ax
        push si
        mov si, [bp+2]
next:   mov al, cs:[si]
        inc si
        test al, al
        jz done
        mov ah, 0Eh
        int 10h
        jmp next
done:   mov [bp+2], si
        pop si
        pop ax
        pop bp
        ret
PTHIS ENDP
beyond:
ENDM

; PRINT_NUM_UNS prints AX as a number from 0 to 65535.
DEFINE_PRINT_NUM_UNS MACRO
        LOCAL divide, show, beyond
        jmp beyond
PRINT_NUM_UNS PROC NEAR
        push ax
        push bx
        push cx
        push dx
        mov bx, 10
        xor cx, cx
divide: xor dx, dx              ; the digits come last first, and the stack turns them round
        div bx
        push dx
        inc cx
        test ax, ax
        jnz divide
show:   pop ax
        add ax, 0E30h
        int 10h
        loop show
        pop dx
        pop cx
        pop bx
        pop ax
        ret
PRINT_NUM_UNS ENDP
beyond:
ENDM

; PRINT_NUM prints AX as a signed number. The program needs DEFINE_PRINT_NUM_UNS too.
DEFINE_PRINT_NUM MACRO
        LOCAL digits, beyond
        jmp beyond
PRINT_NUM PROC NEAR
        push ax
        test ax, ax
        jns digits
        PUTC 2Dh
        neg ax
digits: call PRINT_NUM_UNS
        pop ax
        ret
PRINT_NUM ENDP
beyond:
ENDM

; SCAN_NUM reads a decimal number into CX, up to Enter. A minus anywhere negates it, and Backspace drops a digit.
DEFINE_SCAN_NUM MACRO
        LOCAL key, minus, back, wipe, finish, done, beyond
        jmp beyond
SCAN_NUM PROC NEAR
        push ax
        push dx
        push si
        push di
        xor cx, cx
        xor di, di              ; not zero once a minus has been typed
key:    mov ah, 0
        int 16h
        PUTC al
        cmp al, 13
        je finish
        cmp al, 2Dh
        je minus
        cmp al, 8
        je back
        sub al, 30h
        cmp al, 9
        ja wipe
        cbw
        mov si, ax
        mov ax, 10
        mul cx
        jc wipe
        add ax, si
        jc wipe
        mov cx, ax
        jmp key
minus:  mov di, 1
        jmp key
wipe:   ??RUB_OUT
        jmp key
back:   mov ax, cx
        xor dx, dx
        mov si, 10
        div si
        mov cx, ax
        PUTC 32                 ; the echo has already stepped back
        PUTC 8
        jmp key
finish: test di, di
        jz done
        neg cx
done:   pop di
        pop si
        pop dx
        pop ax
        ret
SCAN_NUM ENDP
beyond:
ENDM

; GET_STRING reads a line into the DX bytes at DS:DI, and ends it with a zero. Keys that do not fit are ignored.
DEFINE_GET_STRING MACRO
        LOCAL key, back, finish, done, beyond
        jmp beyond
GET_STRING PROC NEAR
        push ax
        push bx
        push dx
        cmp dx, 2
        jb done
        dec dx
        xor bx, bx              ; how many keys are stored
key:    mov ah, 0
        int 16h
        cmp al, 13
        je finish
        cmp al, 8
        je back
        cmp bx, dx
        jae key
        mov [bx+di], al
        inc bx
        PUTC al
        jmp key
back:   test bx, bx
        jz key
        dec bx
        ??RUB_OUT
        jmp key
finish: mov byte ptr [bx+di], 0
done:   pop dx
        pop bx
        pop ax
        ret
GET_STRING ENDP
beyond:
ENDM

; CLEAR_SCREEN blanks the screen in grey on black, and puts the cursor at its top left. DX becomes 0.
DEFINE_CLEAR_SCREEN MACRO
        LOCAL beyond
        jmp beyond
CLEAR_SCREEN PROC NEAR
        push ax
        push bx
        push cx
        mov ah, 0Fh             ; gives the number of columns in AH
        int 10h
        mov dl, ah
        dec dl
        mov dh, 24
        xor cx, cx
        mov bh, 7
        mov ax, 0600h
        int 10h
        xor dx, dx
        mov bh, 0
        mov ah, 2
        int 10h
        pop cx
        pop bx
        pop ax
        ret
CLEAR_SCREEN ENDP
beyond:
ENDM
