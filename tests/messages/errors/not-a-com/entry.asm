; ea86 --dialect masm --format com
        .model tiny
        .code
start:  ret
        end start
