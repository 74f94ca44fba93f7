; PUBLIC may have no names.
        .model tiny
        .code
        org 100h
start:
        public
        ret
        end start
