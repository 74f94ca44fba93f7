; LARGE widens a call, but not a jump that can be short.
.model tiny
.386
.code
org 100h
start:  call large below
        call small below
        jmp large start
below:  call large start
end start
