; A byte displacement with no register rules out the accumulator's short form.
bits 16
        mov al, [byte 5]
        mov al, [5]
