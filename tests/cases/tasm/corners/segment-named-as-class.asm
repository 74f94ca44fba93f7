; TLINK orders classes and segments by one table of names.
data    segment
        db 1
data    ends
code    segment
start:  db 2
code    ends
third   segment 'CODE'
        db 3
third   ends
fourth  segment 'DATA'
        db 4
fourth  ends
        end start
