; ea86 --dialect nasm
%include "absent.inc"
        call print
