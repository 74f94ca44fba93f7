//! The name and meaning of every error and warning, a file for each subject.

/// Declares codes as `CONSTANT Severity "name" "what it means";`, and the list of them.
macro_rules! codes {
    ($list:ident: $($constant:ident $severity:ident $name:literal $meaning:literal;)*) => {
        use crate::diagnostic::Code;
        $(pub static $constant: Code =
            Code { name: $name, severity: crate::diagnostic::Severity::$severity, meaning: $meaning };)*
        pub(super) static $list: &[&Code] = &[$(&$constant),*];
    };
}

mod a86;
mod detection;
mod general;
mod input;
mod instruction;
mod link;
mod lint;
mod masm;
mod nasm;

pub use a86::*;
pub use detection::*;
pub use general::*;
pub use input::*;
pub use instruction::*;
pub use link::*;
pub use lint::*;
pub use masm::*;
pub use nasm::*;

use super::Code;

/// Whether a listing has this kind of message. It has those about the assembling of a line, and none of the warnings
/// about the file, the linking, or what the program will do when it runs.
pub fn is_listed(code: &Code) -> bool {
    let others = [&USER_MESSAGE, &BRACKETED_CONSTANT, &USE32_BY_ACCIDENT, &BINARY_READ_AS_HEX];
    let left_out = [DETECTION_CODES, INPUT_CODES, LINK_CODES, LINT_CODES, &others];
    code.severity == super::Severity::Error || !left_out.iter().any(|list| list.contains(&code))
}

pub fn all() -> impl Iterator<Item = &'static Code> {
    [
        A86_CODES,
        DETECTION_CODES,
        GENERAL_CODES,
        INPUT_CODES,
        INSTRUCTION_CODES,
        LINK_CODES,
        LINT_CODES,
        MASM_CODES,
        NASM_CODES,
    ]
    .into_iter()
    .flatten()
    .copied()
}
