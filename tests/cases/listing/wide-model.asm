; With a 32-bit model, an offset outside the segments has eight digits too.
.386
.model small
.stack 20h
.data
        db 1
.code
start:  ret
end start
