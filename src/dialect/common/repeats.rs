//! Lines that have been assembled before.
//!
//! Assembly repeats itself: `push ax` and `int 21h` may each stand a thousand times in one program. A line that has only
//! reserved words and numbers gives the same bytes every time, so the first time they are remembered, and afterwards the
//! line is recognised by its text and not even lexed. Nothing is parsed here; a line that is not known goes the long way.
//!
//! The front end says which lines depend on nothing but their text, and has them all forgotten when a word changes its
//! meaning or the processor changes.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use crate::diagnostic::Diagnostics;
use crate::lex::{blank, take_line};
use crate::options::Options;
use crate::program::{Encoded, Program, Progress};
use crate::source::{Sources, Span};

pub struct Repeats {
    /// Each with the place where it first stood.
    known: HashTable<(Span, Encoded)>,
    /// Whether lines may go by unlexed. A listing has to see each one.
    skips_lines: bool,
}

/// How things stood before a line was assembled.
#[derive(Clone, Copy)]
pub struct Before {
    program: Progress,
    messages: usize,
}

impl Before {
    #[inline]
    pub fn now(program: &Program, diagnostics: &Diagnostics) -> Before {
        Before { program: program.progress(), messages: diagnostics.iter().len() }
    }
}

impl Repeats {
    /// Few enough to stay in the processor's cache.
    const MOST: usize = 7_000;

    pub fn new(options: &Options) -> Repeats {
        Repeats { known: HashTable::new(), skips_lines: options.listing.is_none() }
    }

    pub fn forget(&mut self) {
        self.known = HashTable::new();
    }

    /// Remembers a statement, if all that it did was to add one instruction that needs no fixup.
    #[inline]
    pub fn learn(
        &mut self,
        statement: Span,
        before: Before,
        sources: &Sources,
        program: &Program,
        diagnostics: &Diagnostics,
    ) {
        let is_quiet = diagnostics.iter().len() == before.messages;
        if is_quiet
            && self.known.len() < Repeats::MOST
            && let Some(encoded) = program.only_instruction_since(before.program)
        {
            let text = sources.text(statement);
            let is_same = |(known, _): &(Span, Encoded)| sources.text(*known) == text;
            self.known
                .entry(hash(text), is_same, |(known, _)| hash(sources.text(*known)))
                .or_insert((statement, encoded));
        }
    }

    #[inline(always)]
    fn find(&self, text: &[u8], sources: &Sources) -> Option<&Encoded> {
        self.known.find(hash(text), |(known, _)| sources.text(*known) == text).map(|(_, encoded)| encoded)
    }

    /// Emits a statement, if it is known.
    #[inline]
    pub fn repeat(&self, statement: Span, sources: &Sources, program: &mut Program) -> bool {
        let known = self.find(sources.text(statement), sources);
        known.map(|encoded| program.repeat_instruction(encoded, statement)).is_some()
    }

    /// Emits a line that a macro has made, if it is known and has no comment.
    #[inline]
    pub fn replay_made(&self, line: Span, sources: &Sources, program: &mut Program) -> bool {
        let length = sources.text(line).trim_ascii_start().len() as u32;
        self.skips_lines && self.repeat(Span::new(line.end - length, line.end), sources, program)
    }

    /// Emits the lines at the start of `rest`, and takes them off it, for as long as they are known or empty.
    #[inline]
    pub fn replay(&self, rest: &mut Span, sources: &Sources, program: &mut Program) {
        while self.skips_lines && !self.known.is_empty() && !rest.is_empty() {
            let all = sources.text(*rest);
            let indent = blank::leading_spaces(all);
            let (line, all) = (Span::new(rest.start + indent as u32, rest.end), &all[indent..]);
            let length = memchr::memchr3(b';', b'\n', b'\r', all).unwrap_or(all.len());
            let indented = all[..length].trim_ascii_end();
            let text = indented.trim_ascii_start();
            let known = self.find(text, sources);
            if known.is_none() && !text.is_empty() {
                return;
            }
            let mut after = Span::new(line.start + length as u32, rest.end);
            if all.get(length) == Some(&b'\n') {
                after.start += 1;
            } else if sources.text(take_line(sources, &mut after)).ends_with(b"\\") {
                // To NASM that joins the next line to the comment.
                return;
            }
            if let Some(encoded) = known {
                let end = line.start + indented.len() as u32;
                program.repeat_instruction(encoded, Span::new(end - text.len() as u32, end));
            }
            *rest = after;
        }
    }
}

#[inline]
fn hash(text: &[u8]) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(text);
    hasher.finish()
}
