; Rejected: times and %if need their values at once.
section .text
        times COUNT nop
%if COUNT
%endif
COUNT   equ 4
