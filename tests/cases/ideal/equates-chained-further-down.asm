ideal
model tiny
codeseg
org 100h
start:
    mov ax, outer
    jmp done
done:
    ret
outer equ 1 + middle
middle equ 2 * inner
inner equ 7
end start
