; ea86 --dialect tasm
; In 32-bit code the text of a macro's repeated lines is not kept. The line after them must still be traced.
.386
save macro value
    push eax
    push ebx
    mov al, value
endm
code segment use32
assume cs:code
    save 1
    save 1
    save ebx
code ends
end
