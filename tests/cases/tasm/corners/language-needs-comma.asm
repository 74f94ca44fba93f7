; With no comma, the word after the model is no language.
        .model small c
        .code
start   proc given
        ret
start   endp
        end start
