; ea86 --dialect nasm
%defien LIMIT 9
        mvo ax, 1
        mov bx, [total]
        stosbb
        ret
total   dww 0
