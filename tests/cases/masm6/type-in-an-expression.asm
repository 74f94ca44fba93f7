; After an instruction, a type with an operator after it is a number and defines no data.
.model tiny
.code
.startup
@@:     ret word * 3
        ret dword + 2
end
