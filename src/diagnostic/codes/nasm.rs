//! Messages about what only NASM has.

codes! {
    NASM_CODES:
    SECTION_ORDER Error "section-order" "Sections overlap in the file, or cannot follow each other as they ask.";
    LONE_WORD Warning "accidental-label" "NASM takes a word with no colon for a label, where an instruction may be meant.";
    LABEL_AS_NUMBER Warning "label-as-number" "NASM reckons with a label's address, where what is stored there may be meant.";
    DATA_DROPPED Warning "data-dropped" "NASM leaves out something that was written, such as data in .bss.";
}
