; With a colon, DO and DB are labels; foreign letters are part of a name.
bits 16
do:     jmp do
db:     jmp db
año:    jmp año
list    dw list
