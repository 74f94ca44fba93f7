//! Messages about instructions and their operands.

codes! {
    INSTRUCTION_CODES:
    INVALID_OPERANDS Error "invalid-operands" "The processor has no form of the instruction that takes these operands.";
    OPERAND_COUNT Error "operand-count" "An instruction has too many operands, or too few.";
    SIZE_MISMATCH Error "size-mismatch" "Operands differ in size, or have a size that the instruction does not take.";
    SIZE_MISSING Error "size-missing" "Nothing says whether a memory operand is a byte or a word.";
    INVALID_ADDRESS Error "invalid-address" "The registers in brackets cannot form an address.";
    WRONG_PROCESSOR Error "wrong-processor" "The instruction needs a later processor than the one selected.";
}
