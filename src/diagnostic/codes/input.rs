//! Messages about reading files and their characters.

codes! {
    INPUT_CODES:
}
