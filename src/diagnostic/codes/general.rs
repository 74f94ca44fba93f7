//! Messages that any dialect can give.

codes! {
    GENERAL_CODES:
    SYNTAX Error "syntax" "The line does not follow the dialect's grammar.";
    UNKNOWN_INSTRUCTION Error "unknown-instruction" "The line starts with a word that is no instruction, directive or macro.";
    BAD_NUMBER Error "bad-number" "A number has a digit that its base lacks, or is too large.";
    UNDEFINED_SYMBOL Error "undefined-symbol" "A name is used and never defined.";
    DUPLICATE_SYMBOL Error "duplicate-symbol" "A name is defined twice.";
    RESERVED_WORD Error "reserved-word" "A word that belongs to the assembler is used as a name.";
    CIRCULAR_DEFINITION Error "circular-definition" "A name is defined in terms of itself.";
    CONSTANT_NEEDED Error "constant-needed" "A count, a condition or an operator needs a plain number.";
    ADDRESS_ARITHMETIC Error "address-arithmetic" "An operation on an address that the linker cannot carry out.";
    BAD_EXPRESSION Error "bad-expression" "An operator is given something it does not apply to.";
    DIVISION_BY_ZERO Error "division-by-zero" "An expression divides by zero.";
    VALUE_OUT_OF_RANGE Error "value-out-of-range" "A value does not fit the place it is stored in.";
    JUMP_OUT_OF_RANGE Error "jump-out-of-range" "A short jump cannot reach its label.";
    PHASE Error "phase" "An instruction needs more room than pass 1 gave it.";
    UNSETTLED Error "unsettled" "A count, a condition or an ORG keeps changing the value that it depends on.";
    UNBALANCED_BLOCK Error "unbalanced-block" "A block is closed that was never opened, or never closed.";
    MISPLACED Error "misplaced" "A statement stands where it is not allowed, such as code outside any segment.";
    MACRO_ARGUMENT Error "macro-argument" "A macro is called with arguments that do not fit it.";
    USER_ERROR Error "user-error" "The source itself asks for an error.";
    UNSUPPORTED Error "unsupported" "The original assembler has this feature, and ea86 does not.";
    SEGMENT_TOO_LARGE Error "segment-too-large" "A 16-bit segment, a group or a .COM program passes 64 KiB.";
    LIMIT_EXCEEDED Error "limit-exceeded" "Nesting, expansion or output passes one of ea86's limits.";
    TOO_MANY_ERRORS Error "too-many-errors" "The build stopped after 100 errors.";
    USER_MESSAGE Warning "user-message" "The source itself asks for a message.";
    VALUE_TRUNCATED Warning "value-truncated" "A value is cut to fit, as the original assembler cuts it.";
}
