; Only the last count repeats. The others must not be negative, which makes an assertion.
%macro must_be_at 1
        times %1-($-$$) times 0 nop
        times ($-$$)-%1 times 0 nop
%endmacro
        db 1, 2
        must_be_at 2
        times 2 times 3 db 4
        times 0 times 2 db 5
