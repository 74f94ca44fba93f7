; Greedy parameters, a comma at the end, ranges, the label of the call, and recursion.
%macro bytes 0-1+ 1, 2
        db %1
%endmacro
%macro count 2
        db %0
%endmacro
%macro backwards 1-*
        db %{-1:1}, %{1}0
%endmacro
%macro constant 1
%00     equ %1
%endmacro
%rmacro down 1
%if %1
        db %1
        down %1 - 1
%endif
%endmacro
section .text
        bytes
        bytes {3, 4}, 5
        count 1,
        backwards 1, 2, 3
seven   constant 7
        db seven
        down 3
