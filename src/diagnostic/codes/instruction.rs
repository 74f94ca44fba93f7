//! Messages about instructions and their operands.

codes! {
    INSTRUCTION_CODES:
}
