; A variable that is defined with DD serves as a word.
org 100h
        mov ax, price
        add total, ax
        mul price
        ret
price   dd 25
total   dd 0
