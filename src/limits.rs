//! The bounds that keep any source, however wrong, from exhausting time, memory or the stack.
//!
//! Each is far above what a real program needs. The manual lists them.

/// A fuzzer makes endless loops all the time, and would do little else if each ran to the true limit.
const FUZZING_DIVISOR: usize = if cfg!(fuzzing) { 256 } else { 1 };

/// Macro calls, repeat blocks and includes that are open at once.
pub const NESTING: usize = 200;
/// Open parentheses and operators in one expression, which bound the depth of its tree.
pub const EXPRESSION_DEPTH: usize = 250;
/// Lines that macros, repeat blocks and includes may add to one build.
pub const EXPANDED_LINES: usize = 2_000_000 / FUZZING_DIVISOR;
/// A longer line counts as one for each so many tokens.
pub const TOKENS_IN_A_LINE: usize = 4;
/// Bytes of text that they may add.
pub const EXPANDED_TEXT: usize = (64 << 20) / FUZZING_DIVISOR;
/// Bytes in one line after macro arguments and text equates are put in.
pub const EXPANDED_LINE_LENGTH: usize = 64 << 10;
/// Bytes in the source files on the command line.
pub const SOURCE_TEXT: usize = 1 << 30;
/// Bytes in the program.
pub const OUTPUT_BYTES: usize = (64 << 20) / FUZZING_DIVISOR;
/// Bytes in one listing.
pub const LISTING_BYTES: usize = (256 << 20) / FUZZING_DIVISOR;
/// Addresses, jumps and gaps that repetition may leave for the passes to complete.
pub const OPEN_ITEMS: usize = 4_000_000 / FUZZING_DIVISOR;
/// Segments in one build, and groups.
pub const SEGMENTS: usize = 4_000;
/// Procedures open at once, and `.IF` blocks.
pub const OPEN_BLOCKS: usize = 10_000;
/// Arguments of one procedure.
pub const ARGUMENTS: usize = 200;
/// Times the source is read when a count or a condition depends on what follows it.
pub const READINGS: usize = 30;
/// Errors reported for one build.
pub const ERRORS: usize = 100;
