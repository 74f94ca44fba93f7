.model small
.data
pad db 0
text byte 'abc'
.code
start:
    lea dx, offset text
    lea si, offset later + 1
later:
end start
