; Only EXTERN says that this is for MASM.
        .model small
        extern finish:near
        .code
start:  call finish
        end start
