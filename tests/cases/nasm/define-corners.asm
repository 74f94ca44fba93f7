; A case-sensitive name hides an insensitive one; a body may take its arguments from the line; names that touch join.
%idefine size 1
%define SIZE 2
%define next(x) x + 1
%define step next
%define same(x) x
%define ab 4
%define twice(=x) x * 2
%macro where 0
        db __LINE__
%endmacro
section .text
        db size, SIZE, __BITS__
        db step(5)
        db same(a)b
        db twice(1 + 1)
        where
