//! Messages about what only TASM, MASM and emu8086 have.

codes! {
    MASM_CODES:
}
