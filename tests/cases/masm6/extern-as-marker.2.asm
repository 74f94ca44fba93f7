        .model small
        public finish
        .code
finish: ret
        end
