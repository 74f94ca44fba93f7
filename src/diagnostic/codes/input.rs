//! Messages about reading files and their characters.

codes! {
    INPUT_CODES:
    FILE_NOT_FOUND Error "file-not-found" "An included file cannot be found or read.";
    NOT_ASSEMBLY Error "not-assembly" "The file is empty, or is not plain text.";
    FOREIGN_PROGRAM Error "foreign-program" "The program is for Linux, Windows, 64-bit mode or another processor.";
    STRAY_CHARACTER Error "stray-character" "Code has a character that belongs only in a string or a comment.";
    NOT_IN_CODE_PAGE Error "not-in-code-page" "A string has a character that the chosen code page lacks.";
    UTF8_STRING Warning "utf8-string" "A string holds UTF-8 text, which DOS shows garbled.";
}
