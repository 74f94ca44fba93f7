; ea86 --dialect nasm
%macro print
        mov dx, %1
%endmacro
%endif
        mov ax, %1
