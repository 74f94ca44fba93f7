; The last parameter of a %define may take the rest.
%define counted(first, rest+) db %count(rest), first, rest
        counted(1, 2)
        counted(1, 2, 3, 4)
