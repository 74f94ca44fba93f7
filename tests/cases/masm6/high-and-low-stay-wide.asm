; HIGH and LOW forbid the sign-extended byte, as BYTE PTR does, while they head the operand.
        .model small
        .386
wide    equ 1234h
half    equ low wide
        .code
start:  add bx, low wide
        cmp bx, high wide
        add bx, (low wide) + 1
        imul bx, low wide
        add bx, 1 + low wide
        add bx, (low wide) * 2
        add bx, half
        push low wide
        end start
