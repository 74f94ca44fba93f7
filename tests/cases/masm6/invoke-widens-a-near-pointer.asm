; For a far parameter, a near pointer gets the segment that it lies in.
        .model small, c
        .286
bytes   typedef ptr byte
        .data
kept    bytes 0
        .code
show    proc text:far ptr byte, other:bytes
        invoke show, other, other
        invoke show, kept, kept
        invoke show, es:kept, 0
        ret
show    endp
        end show
