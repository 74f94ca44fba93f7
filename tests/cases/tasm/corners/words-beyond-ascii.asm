; TASM passes over a word that has no ASCII in it.
.model tiny
.code
org 100h
────────────
start:  mov ax, 5   пять
done:   ══════
        ret
end start
