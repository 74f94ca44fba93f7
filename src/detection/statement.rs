//! A source as plain words, which mean nothing yet.
//!
//! Detection has to look at text before it knows the dialect, so it takes from each line only what all five agree on:
//! where the comment starts, what is a string, and which words are labels. Prose is passed over.

use logos::Logos;

use crate::lex::{Kind, take_line};
use crate::source::{Sources, Span};
use crate::x86::{Mnemonic, Register};

/// No line that says anything about its dialect needs more bytes to say it.
const LONGEST_LINE: usize = 400;

/// One line, in lower case.
pub struct Statement<'a> {
    /// The words that stood before a colon.
    pub labels: &'a [&'a str],
    /// The rest: names, numbers, strings with their quotes, and single marks.
    pub words: &'a [&'a str],
    text: &'a str,
    start: u32,
}

impl Statement<'_> {
    /// Where one of the words stands in the source.
    pub fn span_of(&self, word: &str) -> Span {
        let start = self.start + (word.as_ptr().addr() - self.text.as_ptr().addr()) as u32;
        Span::new(start, start + word.len() as u32)
    }

    /// The name that a directive such as DB, EQU or MACRO defines here.
    pub fn defined_name(&self) -> Option<&str> {
        match self.words {
            [name, directive, ..] if is_naming(directive) && is_name(name) => Some(name),
            _ => None,
        }
    }

    /// What follows a mnemonic, split at the commas.
    pub fn operands(&self) -> Vec<&[&str]> {
        match self.words {
            [mnemonic, rest @ ..] if is_mnemonic(mnemonic) && !rest.is_empty() && self.defined_name().is_none() => {
                rest.split(|word| *word == ",").collect()
            }
            _ => Vec::new(),
        }
    }
}

/// Shows each statement of `text` to `visit`, as far as END, and stops at the first answer.
pub fn find_map<T>(sources: &Sources, mut text: Span, mut visit: impl FnMut(&Statement) -> Option<T>) -> Option<T> {
    let mut lower = String::new();
    while !text.is_empty() {
        let line = take_line(sources, &mut text);
        let plain = |byte: &u8| if byte.is_ascii() { char::from(byte.to_ascii_lowercase()) } else { ' ' };
        lower.clear();
        lower.extend(sources.text(line).iter().take(LONGEST_LINE).map(plain));
        let tokens = Kind::lexer(lower.as_bytes()).spanned().take_while(|(kind, _)| *kind != Ok(Kind::Comment));
        let all: Vec<&str> = tokens.map(|(_, range)| &lower[range]).collect();
        let (mut labels, mut words) = (Vec::new(), &all[..]);
        while let [label, ":", rest @ ..] = words
            && is_name(label)
        {
            labels.push(*label);
            words = rest;
        }
        let statement = Statement { labels: &labels, words, text: &lower, start: line.start };
        let is_definition = statement.defined_name().is_some();
        match words {
            [] if labels.is_empty() => continue,
            ["title" | "subttl" | "subtitle" | "echo", ..] | ["%", "out", ..] if !is_definition => continue,
            ["comment", mark, ..] if !is_definition => {
                text.start = end_of_comment(sources, Span::new(statement.span_of(mark).start, text.end));
                take_line(sources, &mut text);
                continue;
            }
            _ => {}
        }
        let answer = visit(&statement);
        if answer.is_some() || (matches!(words, ["end"] | ["end", _]) && !is_definition) {
            return answer;
        }
    }
    None
}

/// A block comment runs from its first character to the next one like it.
fn end_of_comment(sources: &Sources, text: Span) -> u32 {
    let closing = sources.text(text).split_first().and_then(|(&mark, rest)| memchr::memchr(mark, rest));
    closing.map_or(text.end, |at| text.start + 1 + at as u32)
}

fn is_naming(word: &str) -> bool {
    is_data(word) || matches!(word, "equ" | "=" | "macro" | "proc" | "label" | "segment" | "struc" | "textequ")
}

pub fn is_data(word: &str) -> bool {
    matches!(word, "db" | "dw" | "dd" | "dq" | "dt")
}

pub fn is_mnemonic(word: &str) -> bool {
    Mnemonic::from_name(word.as_bytes()).is_some()
}

pub fn register(word: &str) -> Option<Register> {
    Register::from_name(word.as_bytes())
}

pub fn is_number(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_digit())
}

/// Whether the word could be a name of the program's own.
pub fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_alphabetic() || "_@$?.".contains(first)) && register(word).is_none()
}

/// The whole line in which a span starts.
pub fn line_around(sources: &Sources, span: Span) -> Span {
    let region = sources.region(span).0;
    let before = sources.text(Span::new(region.start, span.start));
    let start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |at| at as u32 + 1);
    take_line(sources, &mut Span::new(region.start + start, region.end))
}
