; A section may follow one that is named later; valign alone counts from the place in the file.
section one follows=three
        db 1
section two vstart=0x500
        dw $
section three
        db 3
section four start=0x20
        db 4
section five valign=16
        dw $, section.five.start, section.five.vstart
