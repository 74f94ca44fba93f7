//! Errors and warnings as a person or an editor reads them.
//!
//! A diagnostic points into the one buffer of the build, often at a line that a macro made. A [`Message`] says the same
//! in terms of files, lines and columns that somebody wrote, and carries all it needs to be printed.

#[cfg(test)]
mod catalogue;
mod causes;
mod human;
pub(super) mod locate;
mod machine;
pub(super) mod printable;
mod resolve;

use std::path::PathBuf;

pub use resolve::resolve;

use crate::diagnostic::{Severity, codes};
use locate::Excerpt;

/// An error or a warning.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Message {
    /// The kind of message, such as `undefined-symbol`.
    pub name: &'static str,
    /// Whether it stops the build.
    pub severity: Severity,
    /// What is wrong, on one line.
    pub text: String,
    /// The file in which the line was written.
    pub file: PathBuf,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
    /// Advice on how to mend it.
    pub help: Vec<String>,
    /// Edits that mend it when all are made.
    pub fixes: Vec<Fix>,
    /// Other places that take part, such as a declaration.
    pub related: Vec<Note>,
    /// The macro calls and includes that led to the line, innermost first. The middle of a long chain is left out.
    pub chain: Vec<Note>,
    /// Whether it only follows from the mistake that another message reports. The styles for people leave it out.
    pub is_consequence: bool,
    /// The file and line of each message that follows from this one.
    consequences: Vec<(PathBuf, usize)>,
    excerpt: Excerpt,
    /// What a macro or a text equate made of the line.
    expansion: Option<String>,
    /// The line with the fixes made.
    mended: Option<String>,
}

/// A remark about another place in the source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Note {
    /// The remark.
    pub text: String,
    /// The file.
    pub file: PathBuf,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
    excerpt: Excerpt,
}

/// An edit within one line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fix {
    /// The file to edit.
    pub file: PathBuf,
    /// The line, counted from 1.
    pub line: usize,
    /// The first character to replace, counted from 1.
    pub column: usize,
    /// How many characters to replace.
    pub length: usize,
    /// The new text, which may hold line ends.
    pub replacement: String,
}

/// The ways to print a [`Message`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MessageStyle {
    /// With the source lines marked.
    Human,
    /// The same, in a terminal's colours.
    Colored,
    /// `FILE:LINE:COLUMN: error[name]: text`, for editors.
    Short,
    /// One JSON object on one line.
    Json,
}

impl Message {
    /// The message as text that ends with a line end, and is safe to send to a terminal. For people, a
    /// [consequence](Message::is_consequence) gives none.
    pub fn render(&self, style: MessageStyle) -> String {
        match style {
            MessageStyle::Human | MessageStyle::Colored if self.is_consequence => String::new(),
            MessageStyle::Human => human::render(self, false),
            MessageStyle::Colored => human::render(self, true),
            MessageStyle::Short => machine::short(self),
            MessageStyle::Json => machine::json(self),
        }
    }

    /// The name and severity of every kind of message.
    pub fn kinds() -> impl Iterator<Item = (&'static str, Severity)> {
        codes::all().map(|code| (code.name, code.severity))
    }
}
