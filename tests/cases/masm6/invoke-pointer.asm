; TYPEDEF PROTO lets INVOKE call through a variable or a register.
        .model  small, c
        .data
flag    byte    1
total   word    2
big     dword   3
step    sbyte   -4
delta   sword   -5
        .code
start:
action  typedef proto :word
remote  typedef proto far pascal :word, :word
paction typedef ptr action
premote typedef ptr remote
        .data
hook    paction 0
hooks   premote 0, 0
        .code
later   proto   action
        invoke  hook, 1
        invoke  hooks[bx], 1, 2
        assume  si:paction
        invoke  si, 3
        invoke  later, 4
later   proc    one:word
        ret
later   endp
        end     start
