; A number that is too large for a word operand loses its high bits.
.model tiny
.code
.startup
        cmp bx, 15180h
        and cx, 1FFFFh
        mov total, -70000
        .exit
total   word 0
end
