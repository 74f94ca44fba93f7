        bits 16
first:  times 1 + (last - first) db 0
last:
