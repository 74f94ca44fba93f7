        .model tiny
        .code
        org 100h
if1
        %out reading
endif
start:  ret
        end start
