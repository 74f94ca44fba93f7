; MASM's error, by its markers.
.model small
.data
count WORD 5
.code
.startup
.if count > 3
        inc cuont
.endif
.exit
end
