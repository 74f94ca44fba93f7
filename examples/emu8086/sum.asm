; Adds two numbers that you type. emu8086.inc is built into ea86, so there is no file to copy.

include "emu8086.inc"
org 100h

        print   "First: "
        call    scan_num                ; the number comes back in CX
        mov     first, cx
        putc    10
        print   "Second: "
        call    scan_num
        putc    10
        print   "Sum: "
        mov     ax, first
        add     ax, cx
        call    print_num
        ret

first   dw      ?

DEFINE_SCAN_NUM                         ; each of these lines puts one procedure here
DEFINE_PRINT_NUM
DEFINE_PRINT_NUM_UNS
end
