//! How a line was written, where its bytes do not tell what was meant.

use super::memory::Memory;
use crate::source::{Origin, Span};

fn is_in_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_@$?".contains(byte)
}

pub fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|byte| !is_in_word(byte)).filter(|word| !word.is_empty())
}

impl Memory<'_> {
    pub fn last_word(&self, statement: Span) -> Span {
        let text = self.sources.text(statement).trim_ascii_end();
        let end = statement.start + text.len() as u32;
        Span::new(end - text.iter().rev().take_while(|byte| is_in_word(byte)).count() as u32, end)
    }

    /// A statement with whatever stands before it on its line, such as a name.
    pub fn with_margin(&self, statement: Span) -> &[u8] {
        let before = self.sources.text(Span::new(self.sources.region(statement).0.start, statement.start));
        let margin = before.len() - memchr::memrchr2(b'\n', b'\r', before).map_or(0, |at| at + 1);
        self.sources.text(Span::new(statement.start - margin as u32, statement.end))
    }

    /// The text in the file from which a statement was made, before any name in it was replaced.
    pub fn as_typed(&self, mut statement: Span) -> &[u8] {
        while let Origin::Line { written, .. } = self.sources.region(statement).1 {
            statement = written;
        }
        self.sources.text(statement).split(|&byte| byte == b';').next().unwrap_or_default()
    }
}
