//! What the user is told when the dialect was a guess.

use super::leniency;
use super::readings::Difference;
use crate::diagnostic::{Diagnostic, Diagnostics, Problem, codes};
use crate::options::Dialect;
use crate::pipeline::Build;

fn flag(dialect: Dialect) -> String {
    format!("`--dialect {}`", dialect.name().to_lowercase())
}

/// The warning for a line that two dialects read differently.
pub fn read_differently(difference: Difference) -> Problem {
    let Difference { span, dialects: [chosen, rival], readings: [ours, theirs] } = difference;
    let message = format!("read as {}, which {ours}; {} {theirs}", chosen.name(), rival.name());
    let help = format!("say which assembler the source is for, with {} or {}", flag(chosen), flag(rival));
    codes::DIALECT_GUESSED.at(span, message).help(help)
}

/// The warning for a source that TASM rejects over a matter of form.
pub fn read_leniently(chosen: Dialect, tasm: &Build) -> Option<Problem> {
    let Diagnostic { span, message, help, .. } = leniency::errors(tasm).next()?;
    let text = format!("read as {} ({}), since TASM would reject this line: {message}", chosen.name(), flag(chosen));
    let warning = codes::DIALECT_GUESSED.at(*span, text);
    let warning = warning.help(format!("if the source is for {}, name it with that flag", chosen.name()));
    Some(help.iter().take(1).fold(warning, |warning, help| warning.help(format!("for TASM: {help}"))))
}

/// Adds to the first error that another dialect would let it pass.
pub fn mention(other: Dialect, diagnostics: &mut Diagnostics) {
    let mut help =
        Some(format!("if the source is for {}, which accepts it, say so with {}", other.name(), flag(other)));
    for mut diagnostic in std::mem::take(diagnostics).iter().cloned() {
        if diagnostic.is_error() {
            diagnostic.help.extend(help.take());
        }
        diagnostics.push(diagnostic);
    }
}
