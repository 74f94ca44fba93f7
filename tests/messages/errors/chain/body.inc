%macro clear 1
        mov byte %1, 0
%endmacro
        clear [cx]
