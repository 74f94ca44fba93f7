; A number is never defined.
.model tiny
.code
org 100h
start:
ifdef 0
        int 3
endif
ifndef 1
        ret
endif
end start
