; emu8086's error, and none about its include file or the frame.
include 'emu8086.inc'
        org 100h
        printn "Hello"
        jmp nowhere
