; FAR16 and its kin, and pointers to code.
        .model small, farstack
        .386
to_far  typedef ptr far
to_near typedef ptr near
        .stack
        .code
        .startup
here:   call far16 ptr here
        call near32 ptr here
        call near16 ptr [bx]
        call far16 ptr [bx]
        call far32 ptr [bx]
        db sizeof to_far, sizeof to_near
        end
