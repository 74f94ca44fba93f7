ideal
model tiny
codeseg
org 100h
last equ count - 1
count equ 5
start:
    jmp done
done:
    mov ax, last
    ret
end start
