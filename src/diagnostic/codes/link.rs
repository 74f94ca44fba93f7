//! Messages about joining modules and writing the program.

codes! {
    LINK_CODES:
    UNDEFINED_EXTERNAL Error "undefined-external" "A name is said to be in another module, and no module makes it public.";
    DUPLICATE_PUBLIC Error "duplicate-public" "Two modules make the same name public.";
    OUT_OF_FRAME Error "out-of-frame" "An address lies outside the 64 KiB that its offset is counted in.";
    NOT_A_COM Error "not-a-com" "The program needs what only the header of an .EXE can give it.";
    PROGRAM_TOO_LARGE Error "program-too-large" "The program is more than an .EXE can hold.";
    NO_ENTRY_POINT Warning "no-entry-point" "END names no label, so the program starts at its first byte.";
}
