; The preprocessor's strings, as directives and as functions.
%strcat greeting "it's ", 'a "word"'
%strlen length greeting
%substr middle greeting 6, -2
%deftok pair "1, 2"
section .text
        db greeting, length, middle, pair
        db %eval(2 * 3), %str(a b), %strlen("abc"), %cond(0, 1, 2), %sel(2, 7, 8), %count(a, b), %isdef(pair)
