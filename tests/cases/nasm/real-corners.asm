; Half and quadruple precision, packed digits, the special values, and a real's bits as a number.
bits 16
        mov eax, __float32__(-1.5)
        dw 1.5, 65504.0
        do 1.5
        dt -123p
        dd __Infinity__, -__Infinity__, __QNaN__, 1e-45, 1E+10
