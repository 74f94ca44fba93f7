//! The preprocessor: from files to the lines that the parser sees.
//!
//! It works on text, in three steps. A line of a macro's body gets its [parameters](body). Names made by `%define` are
//! [replaced](define). A line that calls a [macro](macros) opens a frame, whose lines are read next. Each step that
//! changes a line adds the new one to the sources, so that a message can show both. A line with no `%` and no macro's
//! name in it takes none of these steps.

mod body;
mod builtin;
mod condition;
mod context;
mod define;
mod directive;
mod function;
mod macros;
mod word;

use std::path::PathBuf;
use std::rc::Rc;

use arrayvec::ArrayVec;
use rustc_hash::{FxHashMap, FxHashSet};

pub use builtin::Builtin;

use super::keyword::Keyword;
use super::{Reader, SPELLING};
use crate::diagnostic::{Result, expansion_overflow, past_limit};
use crate::lex::{Kind, Name, Token, lex_line, take_line};
use crate::limits;
use crate::program::listed::LineKind;
use crate::source::Span;

#[derive(Default)]
pub struct Preprocessor {
    frames: Vec<Frame>,
    calls: Vec<macros::Call>,
    conditions: Vec<condition::Open>,
    contexts: Vec<context::Context>,
    stack_frame: context::StackFrame,
    /// Each by its name in lower case. One name may have several, for different numbers of parameters.
    defines: FxHashMap<Name, Vec<Rc<define::Define>>>,
    macros: FxHashMap<Name, Vec<Rc<macros::Macro>>>,
    /// For each name in lower case, what it may be. It spares most words a search of those tables.
    uses: Vec<Uses>,
    included: FxHashSet<PathBuf>,
    /// Numbers the macro calls and the contexts, to keep their labels apart.
    serial: u32,
    /// Room to build a line in.
    text: Vec<u8>,
}

/// A set of the things that make a line the preprocessor's business.
type Uses = u8;
const DEFINE: Uses = 1;
const MACRO: Uses = 2;

/// A source of lines.
struct Frame {
    lines: Lines,
    /// How many conditionals were open when it began.
    conditions: usize,
}

enum Lines {
    File {
        rest: Span,
    },
    /// `turns_left` is `None` for a macro, whose call is the last of `Preprocessor::calls`.
    Body {
        body: Rc<body::Body>,
        next: usize,
        called_at: Span,
        turns_left: Option<u64>,
    },
}

impl Preprocessor {
    #[inline]
    fn uses_of(&self, folded: Name) -> Uses {
        self.uses.get(folded.index()).copied().unwrap_or(0)
    }

    /// `..@N.`, with an N that no other call or context has. A name that starts so belongs to no scope, and opens none.
    fn next_prefix(&mut self) -> ArrayVec<u8, 16> {
        self.serial += 1;
        let (mut prefix, mut rest) = (ArrayVec::from(*b"..@............."), self.serial);
        prefix.truncate(3 + (self.serial.ilog10() as usize + 1) + 1);
        for digit in prefix[3..].iter_mut().rev().skip(1) {
            (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        prefix
    }

    fn open(&mut self, lines: Lines, at: Span) -> Result<()> {
        if self.frames.len() > limits::NESTING {
            return Err(past_limit(at, limits::NESTING, "macros, repeats and includes within each other"));
        }
        self.frames.push(Frame { lines, conditions: self.conditions.len() });
        Ok(())
    }

    /// Drops the innermost frame, with whatever it has left open.
    fn close(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.conditions.truncate(frame.conditions);
            if let Lines::Body { turns_left: None, .. } = frame.lines {
                self.calls.pop();
            }
        }
    }
}

impl Reader<'_> {
    pub(super) fn start_preprocessor(&mut self, file: Span) {
        self.preprocessor.frames.push(Frame { lines: Lines::File { rest: file }, conditions: 0 });
        for (name, value) in &self.input.options.defines {
            self.define_text(name.as_bytes(), value.as_deref().unwrap_or_default().as_bytes());
        }
    }

    fn mark(&mut self, folded: Name, uses: Uses) {
        let known = &mut self.preprocessor.uses;
        known.resize(known.len().max(folded.index() + 1), 0);
        known[folded.index()] |= uses;
        if self.names.keyword(folded) != Keyword::None {
            self.repeats.forget();
        }
    }

    pub(super) fn is_in_macro(&self) -> bool {
        !self.preprocessor.calls.is_empty()
    }

    /// Gives the tokens of the next line that is for the parser. Returns false at the end of the source.
    #[inline]
    pub(super) fn next_statement(&mut self, tokens: &mut Vec<Token>) -> Result<bool> {
        loop {
            let Some(line) = self.next_line(tokens)? else {
                if self.preprocessor.frames.is_empty() || self.diagnostics.is_stopped() {
                    return Ok(false);
                }
                self.end_of_frame()?;
                continue;
            };
            let uses = self.uses_in(tokens);
            if (uses == 0 || self.preprocess(line, uses, tokens)?) && !tokens.is_empty() {
                return Ok(true);
            }
        }
    }

    #[inline]
    pub(super) fn uses_in(&self, tokens: &[Token]) -> Uses {
        let uses_of = |token: &Token| match self.names.keyword(token.name) {
            Keyword::Builtin(_) => DEFINE,
            _ if token.kind == Kind::Percent => DEFINE,
            _ if self.preprocessor.uses.is_empty() => 0,
            _ => self.preprocessor.uses_of(self.names.folded(token.name)),
        };
        tokens.iter().fold(0, |uses, token| uses | uses_of(token))
    }

    /// Says whether anything is left for the parser.
    fn preprocess(&mut self, line: Span, mut uses: Uses, tokens: &mut Vec<Token>) -> Result<bool> {
        if uses & DEFINE != 0 {
            if let Some(name) = directive::name_in(self.sources, line) {
                return self.preprocessor_directive(name, line).map(|()| false);
            }
            let words = self.words_of(line)?;
            let words = self.expand(words, line)?;
            self.add_words(&words, line, tokens)?;
            uses = self.uses_in(tokens);
        }
        Ok(uses & MACRO == 0 || !self.call_macro(tokens)?)
    }

    /// Reads and lexes the next line of the innermost frame, if it has one.
    #[inline]
    fn next_line(&mut self, tokens: &mut Vec<Token>) -> Result<Option<Span>> {
        tokens.clear();
        let (replays, level) = (self.may_replay(), self.preprocessor.frames.len());
        if let Some(Frame { lines: Lines::File { rest }, .. }) = self.preprocessor.frames.last_mut() {
            if replays {
                let list = |line, program: &_| self.lister.line(line, level, LineKind::Written, program);
                self.repeats.replay(rest, self.sources, self.program, list);
            }
            if rest.is_empty() {
                return Ok(None);
            }
            let line = lex_line(self.sources, rest, SPELLING, self.names, tokens);
            if continued(self.sources.text(line)).is_none() {
                self.lister.line(line, level, LineKind::Written, self.program);
                return Ok(Some(line));
            }
            rest.start = line.start;
            tokens.clear();
        }
        let Some(written) = self.next_written()? else { return Ok(None) };
        let line = self.fill_in(written)?;
        if line != written {
            self.lister.line(line, level, LineKind::Expanded, self.program);
        }
        if !(replays && self.repeats.replay_made(line, self.sources, self.program)) {
            self.lex(line, tokens)?;
        }
        Ok(Some(line))
    }

    /// The next line of the innermost frame, as it was written.
    #[inline]
    fn next_written(&mut self) -> Result<Option<Span>> {
        let level = self.preprocessor.frames.len();
        match self.preprocessor.frames.last_mut().map(|frame| &mut frame.lines) {
            Some(Lines::File { rest }) if !rest.is_empty() => {
                let first = take_line(self.sources, rest);
                self.lister.line(first, level, LineKind::Written, self.program);
                if continued(self.sources.text(first)).is_none() {
                    return Ok(Some(first));
                }
                // A backslash joins two lines, even at the end of a comment.
                let (mut text, mut line) = (Vec::new(), first);
                while let Some(start) = continued(self.sources.text(line)) {
                    text.extend_from_slice(start);
                    line = take_line(self.sources, rest);
                    self.lister.line(line, level, LineKind::Continuation, self.program);
                }
                text.extend_from_slice(self.sources.text(line));
                self.add_line(&text, first, None).map(Some)
            }
            Some(Lines::Body { body, next, .. }) => {
                let line = body.lines.get(*next);
                *next += usize::from(line.is_some());
                Ok(line.map(|line| line.written))
            }
            _ => Ok(None),
        }
    }

    /// Takes the next line without carrying it out, and gives its directive if it has one.
    fn pass_over_line(&mut self) -> Result<Option<(Span, String)>> {
        let Some(line) = self.next_written()? else { return Ok(None) };
        if let Some(Frame { lines: Lines::Body { .. }, .. }) = self.preprocessor.frames.last() {
            self.charge(1, line.len(), line)?;
        }
        let name = directive::name_in(self.sources, line);
        Ok(Some((line, name.map(|name| self.sources.quote(name).to_ascii_lowercase()).unwrap_or_default())))
    }

    fn end_of_frame(&mut self) -> Result<()> {
        let closed = self.check_conditions_closed();
        match self.preprocessor.frames.last_mut().map(|frame| &mut frame.lines) {
            Some(Lines::Body { next, turns_left: Some(left @ 1..), called_at, .. }) if closed.is_ok() => {
                (*next, *left) = (0, *left - 1);
                let at = *called_at;
                return self.charge(0, 1, at);
            }
            _ => self.preprocessor.close(),
        }
        closed
    }

    /// Lexes a line that the preprocessor made. What a line costs grows with its tokens, so a long one counts as several.
    #[inline]
    fn lex(&mut self, line: Span, tokens: &mut Vec<Token>) -> Result<()> {
        tokens.clear();
        lex_line(self.sources, &mut { line }, SPELLING, self.names, tokens);
        self.sources.charge_tokens(tokens.len()).map_err(|overflow| expansion_overflow(line, overflow))
    }

    fn add_line(&mut self, text: &[u8], written: Span, called_at: Option<Span>) -> Result<Span> {
        self.sources.add_line(text, written, called_at).map_err(|overflow| expansion_overflow(written, overflow))
    }

    #[inline]
    pub(super) fn charge(&mut self, lines: usize, bytes: usize, at: Span) -> Result<()> {
        self.sources.charge(lines, bytes).map_err(|overflow| expansion_overflow(at, overflow))
    }
}

/// A line without the backslash that joins it to the next, if it has one.
///
/// In GBK a Chinese character may end in the same byte. NASM then takes the next line into the comment; ea86 does not.
#[inline]
fn continued(line: &[u8]) -> Option<&[u8]> {
    let start = line.strip_suffix(b"\\")?;
    let awaits_second_byte = || start.iter().fold(false, |awaits, &byte| !awaits && byte > 0x80);
    let is_gbk = start.contains(&b';') && str::from_utf8(start).is_err() && awaits_second_byte();
    (!is_gbk).then_some(start)
}
