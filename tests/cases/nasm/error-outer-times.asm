; The outer count is checked, though it repeats nothing.
        db 1, 2
        times 1-($-$$) times 0 nop
