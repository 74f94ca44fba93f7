; SHR and EQ see 32 bits and no sign; DT holds decimal digits where TBYTE holds an integer.
        .model  tiny
        .code
        org     100h
start:
        dd      -16 shr 28, 0ffffffffh eq -1
        dt      1234, -12
        tbyte   1234
        dw      word eq sword, @Line
        pushcontext radix
        .radix  16
        db      10
        popcontext radix
        db      10
        end     start
