; ea86 --dialect nasm
%macro print 1
again:  mov dx, %1
%endmacro
%macro clear 1
        mov %1, [ax]
%endmacro
%macro quit 0
        ret
%endmacro
        print 1
        print 2
        print 1, 2
        clear bx
        call quit
