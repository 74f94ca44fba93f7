//! What a guessed dialect may overlook, and what it may not.
//!
//! Nearly any mistake is valid in some dialect, where it means something else. So that a dialect accepts a source is
//! not enough to choose it: what the stricter one objected to must be a matter of form.

use super::statement;
use crate::diagnostic::{Code, Diagnostic, codes};
use crate::options::Dialect;
use crate::pipeline::Build;
use crate::source::Sources;

/// TASM's errors for what cannot change a program's meaning. A lenient dialect accepts only the harmless kind of each:
/// a 186 instruction but no later one, and a name twice only as a label in two procedures.
static MATTERS_OF_FORM: [&Code; 8] = [
    &codes::MISSING_END,
    &codes::MISSING_MODEL,
    &codes::MISSING_ASSUME,
    &codes::UNREACHABLE_SEGMENT,
    &codes::MISPLACED,
    &codes::JUMP_OUT_OF_RANGE,
    &codes::WRONG_PROCESSOR,
    &codes::DUPLICATE_SYMBOL,
];

pub fn errors(build: &Build) -> impl Iterator<Item = &Diagnostic> {
    build.diagnostics.iter().filter(|diagnostic| diagnostic.is_error())
}

/// Whether TASM found code with no segment to put it in. Its other errors then follow from that, and say nothing.
pub fn is_lost(tasm: &Build) -> bool {
    tasm.program.segments.is_empty()
        || errors(tasm).any(|error| [&codes::MISSING_MODEL, &codes::MISPLACED].contains(&error.code))
}

/// How many real mistakes `guess` lets pass, judged by the stricter builds before it. The first of them is TASM's.
pub fn overlooked(guess: &Build, stricter: &[Build], sources: &Sources) -> usize {
    let warnings = |code: &Code| guess.diagnostics.iter().filter(|warning| warning.code == code).count();
    let by = |dialect| stricter.iter().filter(move |build| build.dialect == dialect);
    match guess.dialect {
        Dialect::Tasm => 0,
        Dialect::A86 => warnings(&codes::DATA_NOT_STORED),
        Dialect::Nasm => {
            let sizes = by(Dialect::Emu8086).flat_map(errors).filter(|error| error.code == &codes::SIZE_MISMATCH);
            warnings(&codes::LONE_WORD) + sizes.filter(|error| !loads_pointer(error, sources)).count()
        }
        Dialect::Masm | Dialect::Emu8086 => {
            let objections = by(Dialect::Tasm).filter(|tasm| !is_lost(tasm)).flat_map(errors);
            objections.filter(|error| !MATTERS_OF_FORM.contains(&error.code)).count()
        }
    }
}

/// `mov dx, message` is how NASM takes an address. `mov ax, count` is the same to NASM, and is far likelier a slip.
fn loads_pointer(error: &Diagnostic, sources: &Sources) -> bool {
    let verdict = statement::find_map(sources, statement::line_around(sources, error.span), |statement| {
        Some(matches!(statement.words, ["mov" | "cmp", "dx" | "bx" | "si" | "di" | "bp" | "sp", ",", ..]))
    });
    verdict == Some(true)
}
