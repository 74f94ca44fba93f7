//! Lines that have been assembled before.
//!
//! Assembly repeats itself: `push ax` and `int 21h` may each stand a thousand times in one program. A line that has only
//! reserved words and numbers gives the same bytes every time, so the first time they are remembered, and afterwards the
//! line is recognised by its text and not even lexed. Nothing is parsed here; a line that is not known goes the long way.
//!
//! The front end says which lines depend on nothing but their text, and has them all forgotten when a word changes its
//! meaning or the processor changes.

use hashbrown::HashTable;

use crate::diagnostic::Diagnostics;
use crate::lex::{Fingerprint, blank, take_line};
use crate::program::{Encoded, Program, Progress};
use crate::source::{Sources, Span};

#[derive(Default)]
pub struct Repeats {
    known: HashTable<Known>,
}

struct Known {
    print: Fingerprint,
    /// Where the statement first stood.
    span: Span,
    encoded: Encoded,
}

impl Known {
    #[inline(always)]
    fn is(&self, text: &[u8], print: Fingerprint, sources: &Sources) -> bool {
        (self.print, self.span.len()) == (print, text.len())
            && (text.len() <= Fingerprint::WHOLE || sources.text(self.span) == text)
    }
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
            let print = Fingerprint::of(text);
            let hash = |known: &Known| known.print.hash(known.span.len(), || sources.text(known.span));
            let new = Known { print, span: statement, encoded };
            self.known.entry(hash(&new), |known| known.is(text, print, sources), hash).or_insert(new);
        }
    }

    #[inline(always)]
    fn find(&self, text: &[u8], sources: &Sources) -> Option<&Encoded> {
        let print = Fingerprint::of(text);
        let known = self.known.find(print.hash(text.len(), || text), |known| known.is(text, print, sources));
        known.map(|known| &known.encoded)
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
        self.repeat(Span::new(line.end - length, line.end), sources, program)
    }

    /// Emits the lines at the start of `rest`, and takes them off it, for as long as they are known or empty. Each is
    /// first shown to `watch`.
    #[inline]
    pub fn replay(
        &self,
        rest: &mut Span,
        sources: &Sources,
        program: &mut Program,
        mut watch: impl FnMut(Span, &Program),
    ) {
        let mut text = sources.text(*rest);
        while !self.known.is_empty() && !text.is_empty() {
            let start = rest.end - text.len() as u32;
            let indent = blank::leading_spaces(text);
            let end = memchr::memchr3(b';', b'\n', b'\r', &text[indent..]).map_or(text.len(), |length| indent + length);
            let indented = text[..end].trim_ascii_end();
            let statement = indented.get(indent..).unwrap_or_default().trim_ascii_start();
            let known = self.find(statement, sources);
            if known.is_none() && !statement.is_empty() {
                return;
            }
            let mut after = Span::new(start + end as u32, rest.end);
            let mut line = Span::new(start, after.start);
            if text.get(end) == Some(&b'\n') {
                after.start += 1;
            } else {
                line.end = take_line(sources, &mut after).end;
                // To NASM that joins the next line to the comment.
                if sources.text(line).ends_with(b"\\") {
                    return;
                }
            }
            watch(line, program);
            if let Some(encoded) = known {
                let end = start + indented.len() as u32;
                program.repeat_instruction(encoded, Span::new(end - statement.len() as u32, end));
            }
            (*rest, text) = (after, &text[(after.start - start) as usize..]);
        }
    }
}
