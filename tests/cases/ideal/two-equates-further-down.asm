; One expression names two text equates that are both defined below it.
IDEAL
MODEL tiny
CODESEG
ORG 100h
start:  mov ax, left + margin
        ret
top     dw ground - tall
ground  equ 180
tall    equ 35
left    equ 8
margin  equ 2
END start
