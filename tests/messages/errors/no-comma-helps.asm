.model small
.data
db count 5
title1 db Hello world
limit = 5 6
room db dup(10)
.code
start:
    mov ax, 1 the first one
    mov $5, %ax
end start
