//! What a guessed dialect may overlook, and what it may not.
//!
//! Nearly any mistake is valid in some dialect, where it means something else. So that a dialect accepts a source is
//! not enough to choose it: what the stricter one objected to must be a matter of form.

use super::readings;
use super::statement::{self, is_mnemonic, line_around};
use crate::diagnostic::{Code, Diagnostic, codes};
use crate::options::Dialect;
use crate::pipeline::Build;
use crate::source::{Sources, Span};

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

/// Whether TASM found a mistake that no other dialect may be chosen to overlook.
pub fn has_real_mistake(tasm: &Build, sources: &Sources) -> bool {
    let is_harmless = |error: &Diagnostic| {
        MATTERS_OF_FORM.contains(&error.code)
            || error.code == &codes::SYNTAX && line_is(sources, error.span, is_loosely_written)
    };
    !is_lost(tasm) && !errors(tasm).all(is_harmless)
}

/// `jmp done:` can mean nothing else, and `assume cs:code ds:data` is no worse than no ASSUME.
fn is_loosely_written(words: &[&str]) -> bool {
    matches!(words, ["assume", ..]) || matches!(words, [jump, _, ":"] if is_mnemonic(jump))
}

/// How many real mistakes `guess` lets pass. For NASM and A86 the judge is emu8086, which is TASM with no frame.
pub fn overlooked(guess: &Build, emu8086: Option<&Build>, sources: &Sources) -> usize {
    let warnings = |code: &Code| guess.diagnostics.iter().filter(|warning| warning.code == code).count();
    let objections = |code: &'static Code| emu8086.into_iter().flat_map(errors).filter(move |error| error.code == code);
    match guess.dialect {
        Dialect::Tasm | Dialect::Emu8086 => 0,
        Dialect::Masm => warnings(&codes::TOLERATED),
        Dialect::A86 => {
            let slips = objections(&codes::INVALID_OPERANDS).chain(objections(&codes::SIZE_MISMATCH));
            warnings(&codes::DATA_NOT_STORED) + slips.count()
        }
        Dialect::Nasm => {
            let rejected = objections(&codes::SIZE_MISMATCH).map(|error| error.span);
            let failed = emu8086.into_iter().filter(|stricter| stricter.executable.is_none());
            let misread = failed.flat_map(|stricter| readings::in_operands(guess, stricter, sources));
            let bare_names = rejected.chain(misread.map(|difference| difference.span));
            warnings(&codes::LONE_WORD) + bare_names.filter(|&span| !line_is(sources, span, takes_pointer)).count()
        }
    }
}

/// `mov dx, message` is how NASM takes an address. `mov ax, count` is the same to NASM, and is far likelier a slip.
fn takes_pointer(words: &[&str]) -> bool {
    matches!(words, ["mov" | "cmp", "dx" | "bx" | "si" | "di" | "bp" | "sp", ",", ..])
}

fn line_is(sources: &Sources, span: Span, test: impl Fn(&[&str]) -> bool) -> bool {
    statement::find_map(sources, line_around(sources, span), |statement| Some(test(statement.words))) == Some(true)
}
