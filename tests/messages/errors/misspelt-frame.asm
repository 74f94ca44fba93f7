.model small
.stack 100h
.data
first-name db 'Ann$'
last name db 'Lee$'
.cod
main: proc
    mov ax, @date
    mov dx, greeting
main endp
other prog
    ret
other endp
.data
greeting db 'hello$'
end main
