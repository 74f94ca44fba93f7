//! Messages about programs that assemble and then misbehave.

codes! {
    LINT_CODES:
    DS_NOT_SET Warning "ds-not-set" "An .EXE uses its data before it has loaded DS.";
    DECIMAL_INTERRUPT Warning "decimal-interrupt" "An interrupt's number lacks its `h`, as in `int 21`.";
    UNTERMINATED_DOS_STRING Warning "unterminated-dos-string" "DOS's function 9 prints text that no `$` follows.";
    FALLS_INTO_DATA Warning "falls-into-data" "Execution runs into data.";
    MISSING_ORG Warning "missing-org" "A .COM program uses an address, and has no `ORG 100h`.";
    MISSING_EXIT Warning "missing-exit" "Execution runs off the end of the code, or an .EXE ends with RET.";
}
