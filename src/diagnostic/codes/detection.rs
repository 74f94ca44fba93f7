//! Messages about telling the dialects apart.

codes! {
    DETECTION_CODES:
    DIALECT_GUESSED Warning "dialect-guessed" "Nothing in the source says which assembler it is for, and the choice matters.";
}
