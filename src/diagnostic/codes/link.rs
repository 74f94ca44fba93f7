//! Messages about joining modules and writing the program.

codes! {
    LINK_CODES:
}
