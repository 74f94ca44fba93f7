.model small
.code
start:
    dw not -1, not -3, not -256, not 3
end start
