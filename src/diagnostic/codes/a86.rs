//! Messages about what only A86 has.

codes! {
    A86_CODES:
}
