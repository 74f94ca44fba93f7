; An initialiser is laid over the field's default; a type may be defined twice alike.
        .model  tiny
        .code
        org     100h
start:
pair    struct
left    byte    1
right   byte    2
pair    ends
pair    struct
left    byte    1
right   byte    2
pair    ends
outer   struct  dword
inner   pair    <8, 9>
total   dword   5
caption byte    'abcd'
outer   ends
        outer   {{, 3}, , 'z'}
bits    record  upper:3, lower:6
        dw      bits
ppair   typedef ptr pair
        assume  bx:ppair
        inc     [bx].right
        end     start
