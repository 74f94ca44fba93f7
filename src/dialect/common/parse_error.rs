//! Where a parser gave up, without its list of the tokens that it expected.
//!
//! That list says nothing to a beginner. A front end takes the place, and looks at the line for the cause.

use lalrpop_util::ParseError;

use crate::diagnostic::Problem;
use crate::source::Span;

pub enum Stop {
    /// At a token that cannot stand there.
    At(Span),
    /// At the end of a line that is not complete.
    End,
    /// The lexer or an action found the fault, and has named it.
    Fault(Problem),
}

impl<T> From<ParseError<u32, T, Problem>> for Stop {
    fn from(error: ParseError<u32, T, Problem>) -> Stop {
        match error {
            ParseError::InvalidToken { location } => Stop::At(Span::new(location, location + 1)),
            ParseError::UnrecognizedToken { token: (start, _, end), .. }
            | ParseError::ExtraToken { token: (start, _, end) } => Stop::At(Span::new(start, end)),
            ParseError::UnrecognizedEof { .. } => Stop::End,
            ParseError::User { error } => Stop::Fault(error),
        }
    }
}
