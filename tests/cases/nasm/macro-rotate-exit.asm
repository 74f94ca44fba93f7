; %rotate walks the parameters; %exitrep and %exitmacro leave early; a macro may use the instruction that it hides.
%macro push 2-*
%rep %0
        push %1
%rotate 1
%endrep
%endmacro
%macro early 0
        db 1
%exitmacro
        db 2
%endmacro
bits 16
        push ax, bx, cx
        early
%assign n 0
%rep 100
%if n = 3
%exitrep
%endif
row%[n]: dw row %+ n
%assign n n + 1
%endrep
