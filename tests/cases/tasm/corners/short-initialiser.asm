; A field of several bytes is padded with spaces, and a DUP keeps its default.
        .model tiny
        .code
        org 100h
start:
entry   struc
marks   db 1, 2, 3
rest    db 3 dup (7)
entry   ends
        entry <9, 8>
        end start
