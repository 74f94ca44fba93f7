; Strings in UTF-16 and UTF-32.
%define u(text) __?utf16?__(text)
%define NAME 'Disk'
        dw u(NAME), 0
        db __utf16be__('añ'), __utf16le__(`\U0001F600`)
        dd __utf32__("é"), __utf32be__("a")
        mov eax, u('ok')
