//! Messages of the TASM, MASM and emu8086 front end.

codes! {
    MASM_CODES:
    MISSING_ASSUME Error "missing-assume" "No segment register is assumed to hold the segment of a variable or a label.";
    MISSING_MODEL Error "missing-model" "A directive such as .CODE is used with no .MODEL above it.";
    MISSING_END Error "missing-end" "The source has no END.";
    UNREACHABLE_SEGMENT Error "unreachable-segment" "A near jump or call aims at a label in another segment.";
    RESERVED_NAME Warning "reserved-name" "A reserved word is defined as a name.";
    UNCLOSED_STRING Warning "unclosed-string" "A string has no closing quote, and runs to the end of its line.";
    UNCLOSED_BLOCK Warning "unclosed-block" "A procedure, a segment or a conditional is still open at END, or is closed by another name.";
    SIZE_GUESSED Warning "size-guessed" "Nothing gives a memory operand its size, so the original's guess is taken.";
    MISSING_BRACKETS Warning "missing-brackets" "In Ideal mode, a memory operand is written without brackets.";
    PASS_DEPENDENT Warning "pass-dependent" "The source reads differently in each pass, so it gets the padded sizes of one pass.";
    TOLERATED Warning "tolerated" "A slip that the original assembler lets pass, and that ea86 reads as it does.";
    BRACKETED_CONSTANT Warning "bracketed-constant" "A number in brackets is read as the number, not as the memory at that address.";
    LOST_OVERRIDE Warning "lost-override" "TASM drops a segment register that is written inside the brackets.";
    USE32_BY_ACCIDENT Warning "use32-by-accident" "A .386 above the segments makes those of a DOS program 32-bit.";
}
