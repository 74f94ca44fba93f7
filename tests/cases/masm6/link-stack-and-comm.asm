; LINK makes the top of an odd stack even, and gives COMM variables a paragraph of their own.
        .model  small
        .386
pile    segment stack
        db      5 dup (1)
pile    ends
        .data
        db      1
        comm    x:byte, y:byte:3, z:word
        .code
start: mov al, y
        mov     ax, z
        end     start
