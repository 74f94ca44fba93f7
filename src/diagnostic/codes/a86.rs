//! Messages about what only A86 has.

codes! {
    A86_CODES:
    FORWARD_REFERENCE Error "forward-reference" "A86 needs at this line something that is defined further down.";
    LOCAL_NAME Error "local-name" "A86's `>` stands before a name that is not local, or is missing before one that is.";
    MACRO_OPERATOR Error "macro-operator" "A `#` in an A86 macro is followed by none of the macro operators.";
    BINARY_READ_AS_HEX Warning "binary-read-as-hex" "A86 reads a number that looks binary as hexadecimal.";
    DATA_NOT_STORED Warning "data-not-stored" "A86 drops the values that are written in DATA SEGMENT.";
    DISTANCE_READ_AS_MEMORY Warning "distance-read-as-memory" "A86 takes `END-variable` and the like as memory, not as a number.";
    ORIGIN_ASSUMED Warning "origin-assumed" "A raw binary is made from A86 source that has no ORG, and starts at 100h.";
    LINE_IGNORED Warning "line-ignored" "A86 passes over a line that looks as if it did something.";
}
