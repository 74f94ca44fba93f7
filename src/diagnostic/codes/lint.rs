//! Messages about programs that assemble and then misbehave.

codes! {
    LINT_CODES:
}
