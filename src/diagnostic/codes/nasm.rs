//! Messages about what only NASM has.

codes! {
    NASM_CODES:
}
