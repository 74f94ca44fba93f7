; A section's address may come from further down.
        nop
section high vstart=BASE
here:   dw here
BASE equ 600h
