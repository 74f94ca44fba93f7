; A block that ends just above .ELSE or .ELSEIF leaves straight for the outer .ENDIF.
        .model small
        .stack
        .code
start:
        .if cx                  ; each level is passed on to the next
          .if bx
            .if ax
              nop
            .endif
          .elseif dx
            .while si && di
              .break .if carry?
            .endw
          .else
            nop
          .endif
        .else
          nop
        .endif

        .if cx                  ; of two that end together, only the outer one
          .if bx
            .if ax
              nop
            .endif
          .endif
        .else
          nop
        .endif

        .repeat                 ; a condition's own labels stay where they are
          .if ax || bx
          .elseif cx
            .break .if dx && si
          .else
            nop
          .endif
        .until di

        .if cx                  ; and so does the test of a loop
          .while 0
            nop
          .endw
        .else
          nop
        .endif
        ret
        end start
