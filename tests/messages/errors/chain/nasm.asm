; ea86 --dialect nasm
        org 100h
%include "body.inc"
        ret
