//! The warning that says a dialect was guessed, and what hangs on the guess.

use super::leniency;
use super::readings::Difference;
use crate::diagnostic::{Diagnostic, Problem, codes};
use crate::options::Dialect;
use crate::pipeline::Build;

pub fn flag(dialect: Dialect) -> String {
    format!("`--dialect {}`", dialect.name().to_lowercase())
}

/// For a line that two dialects read differently.
pub fn read_differently(chosen: Dialect, difference: Difference) -> Problem {
    let Difference { span, rival, chosen_reading, rival_reading } = difference;
    let message = format!("read as {}, which {chosen_reading}; {} {rival_reading}", chosen.name(), rival.name());
    let help = format!("say which assembler the source is for, with {} or {}", flag(chosen), flag(rival));
    codes::DIALECT_GUESSED.at(span, message).help(help)
}

/// For a source that TASM rejects over a matter of form.
pub fn read_leniently(chosen: Dialect, tasm: &Build) -> Option<Problem> {
    let Diagnostic { span, message, help, .. } = leniency::errors(tasm).next()?;
    let text = format!("read as {} ({}), since TASM would reject this: {message}", chosen.name(), flag(chosen));
    let warning = codes::DIALECT_GUESSED.at(*span, text);
    let warning = warning.help(format!("if the source is for {}, that flag says so", chosen.name()));
    Some(help.iter().take(1).fold(warning, |warning, help| warning.help(format!("for TASM: {help}"))))
}
