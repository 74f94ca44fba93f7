; The few instructions from after the Pentium.
bits 16
        cmovc ax, bx
        cmovnle eax, [bx]
        ud2
        fcomi st0, st2
        fcomip st3
        fucomi
        fucomip st0, st1
        fcmovb st0, st1
        fcmovnbe st4
        fcmovu st0, st7
        pause
        rdpmc
        fisttp word [bx]
        fisttp dword [bx]
        fisttp qword [bx]
        ffreep st2
