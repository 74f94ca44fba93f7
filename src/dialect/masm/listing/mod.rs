//! Writing down what the listing will show, as TASM would.
//!
//! The reader tells this module of each line that it takes, each directive and each definition. It only watches:
//! nothing here changes what is assembled, and with no listing each of those calls ends at its first test.
//!
//! This file follows the lines. [`controls`] says which are shown, [`statements`] what stands beside them, [`entries`]
//! what the symbol table says, and [`references`] where each name is used. [`warnings`] adds those that only TASM's
//! listing has.

mod controls;
mod entries;
mod references;
mod statements;
mod warnings;

use super::Reader;
use crate::diagnostic::codes;
use crate::growth::LongList;
use crate::lex::{Kind, Token};
use crate::options::ListingOptions;
use crate::program::listed::{Line, LineKind, Listed, Note, Shown};
use crate::source::Span;
use controls::Controls;

pub struct Lister {
    listed: Listed,
    controls: Controls,
    names: entries::Names,
    references: Option<references::Recorder>,
    statement: Statement,
    /// The position of the latest line that is not a continuation.
    latest: usize,
    /// What had been emitted when the latest statement ended.
    settled: u32,
    /// How many files and macros are open, and how many were at a prologue whose line has not ended.
    level: usize,
    prologue_level: Option<usize>,
    has_startup: bool,
    /// Where the included files end that have no empty line after their last.
    abrupt_ends: Vec<u32>,
    /// The position of END, and how many messages there had been by then.
    end: Option<(usize, usize)>,
}

/// The statement being read. Generated code is a statement within another.
#[derive(Clone, Copy, Default)]
struct Statement {
    position: usize,
    role: Role,
}

/// How a statement and the code that is generated for it share the listing.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Plain,
    /// The code stands in its place.
    Replaced,
    /// The code repeats its operands, in TASM's spelling.
    Call,
    /// It shows the code's bytes as its own.
    Whole,
}

impl Lister {
    pub fn new(file: Span, wanted: &ListingOptions, is_pass_dependent: bool) -> Box<Lister> {
        Box::new(Lister {
            listed: Listed { file, ..Listed::default() },
            controls: Controls::new(wanted.all, is_pass_dependent),
            names: entries::Names::default(),
            references: wanted.cross_reference.then(references::Recorder::default),
            statement: Statement::default(),
            latest: 0,
            settled: 0,
            level: 0,
            prologue_level: None,
            has_startup: false,
            abrupt_ends: Vec::new(),
            end: None,
        })
    }

    #[inline]
    fn push(&mut self, line: Line) {
        self.latest = self.listed.lines.add(line) as usize;
    }

    fn line(&mut self) -> Option<&mut Line> {
        self.listed.lines.get_mut(self.statement.position)
    }

    fn note(&mut self, note: Note) {
        self.listed.notes.push((self.statement.position, note));
    }

    fn show(&mut self, shown: Shown) {
        self.line().into_iter().for_each(|line| line.shown = shown);
    }

    /// Lists the statement again, below the lines that were read on its behalf, since its own bytes come after theirs.
    fn repeat_statement(&mut self, sequence: u32, first_time: Shown) {
        let (first, again) = (self.statement.position, self.listed.lines.len());
        let rest = self.listed.lines.iter().skip(first + 1).take_while(|line| line.kind == LineKind::Continuation);
        self.listed.lines.extend_from_within(first..=first + rest.count());
        self.listed.lines[again].sequence = sequence;
        self.show(first_time);
        (self.statement.position, self.latest) = (again, again);
    }

    fn generated_line(&mut self, text: Span, sequence: u32) -> Line {
        let parent = self.line().copied().unwrap_or(Line::new(text, 0, 0, LineKind::Written, Shown::Never));
        let shown = self.controls.shown(LineKind::Generated, 0);
        let line = Line::new(text, sequence, usize::from(parent.depth) + 1, LineKind::Generated, shown);
        Line { knows_fixed_offsets: parent.knows_fixed_offsets, ..line }
    }
}

impl Reader<'_> {
    /// A line has been taken from the innermost of `level` files and macros.
    #[inline]
    pub fn list_line(&mut self, text: Span, level: usize, kind: LineKind) {
        let knows_fixed_offsets = self.is_ideal();
        let Some(lister) = &mut self.lister else { return };
        (lister.level, lister.prologue_level) = (level, lister.prologue_level.filter(|&outer| outer < level));
        let depth = level - usize::from(lister.prologue_level.is_none());
        let is_hidden = self.conditions.is_skipping() && !lister.controls.shows_conditionals();
        let shown = if is_hidden { Shown::Never } else { lister.controls.shown(kind, depth) };
        lister.push(Line { knows_fixed_offsets, ..Line::new(text, self.program.sequence(), depth, kind, shown) });
    }

    /// How many warnings the listing has that the build has not.
    #[inline]
    pub fn listing_remarks(&self) -> usize {
        self.lister.as_ref().map_or(0, |lister| lister.listed.warnings.len())
    }

    /// The line that has just been taken goes on from the one before.
    pub fn list_continuation(&mut self) {
        let Some(lister) = &mut self.lister else { return };
        if let [before @ .., last] = &mut lister.listed.lines[..] {
            last.kind = LineKind::Continuation;
            lister.latest = before.iter().rposition(|line| line.kind != LineKind::Continuation).unwrap_or(0);
        }
    }

    /// Reads the latest line, and watches what comes of it.
    pub(super) fn read_listed_line(&mut self, tokens: &[Token]) {
        let (is_skipped, start) = (self.conditions.is_skipping(), self.program.sequence());
        let Some(lister) = &mut self.lister else { return };
        let own = Statement { position: lister.latest, role: Role::Plain };
        let outer = std::mem::replace(&mut lister.statement, own);
        let outer_uses = lister.references.as_mut().map(references::Recorder::start_statement);
        if let [Token { kind: Kind::Colon, .. }, _] = tokens {
            // A label for GOTO.
            lister.show(Shown::Never);
        }
        self.assemble_line(tokens);
        if let Some(outer) = outer_uses {
            self.list_uses(if is_skipped { &[] } else { tokens }, outer);
        }
        let end = self.program.sequence();
        let Some(lister) = &mut self.lister else { return };
        if lister.statement.position != lister.latest && lister.settled.max(start) != end {
            lister.repeat_statement(lister.settled, Shown::Never);
        }
        (lister.statement, lister.settled) = (outer, end);
    }

    /// The current line is one that the assembler has written for the statement.
    pub fn list_generated(&mut self, tokens: &[Token]) {
        let Some(lister) = &mut self.lister else { return };
        if lister.statement.role != Role::Whole {
            let line = lister.generated_line(self.line, self.program.sequence());
            lister.push(line);
        }
        if lister.statement.role == Role::Call {
            let text = self.respelled(tokens);
            self.lister.iter_mut().for_each(|it| it.listed.notes.push((it.latest, Note::Text(text.clone()))));
        }
    }

    /// Upper case, with a space only between words and around a dot.
    fn respelled(&self, tokens: &[Token]) -> Vec<u8> {
        let (mut text, mut was_word) = (Vec::new(), false);
        let is_made_up = tokens.first().is_some_and(|&mnemonic| self.lower(mnemonic) == "add");
        for (index, token) in tokens.iter().enumerate() {
            let (mut part, start) = (self.sources.text(token.span), text.len());
            let is_word = matches!(token.kind, Kind::Word | Kind::Number);
            match token.kind {
                _ if index < 2 => text.push(b'\t'),
                Kind::Dot | Kind::DotWord => {
                    text.extend_from_slice(b" . ");
                    part = &part[1..];
                }
                _ => text.extend((is_word && was_word).then_some(b' ')),
            }
            text.extend_from_slice(part);
            if token.kind != Kind::String && !is_made_up && !self.naming.keeps_case {
                text[start..].make_ascii_uppercase();
            }
            was_word = is_word || token.kind == Kind::DotWord;
        }
        text
    }

    #[inline]
    pub fn list_as(&mut self, role: Role) {
        let Some(lister) = &mut self.lister else { return };
        lister.statement.role = role;
        if role == Role::Replaced && !lister.controls.hides_expansions() {
            lister.show(Shown::Never);
        }
    }

    /// TASM makes a procedure's entry code a macro, whose last line is the one that called for it.
    pub fn list_after_prologue(&mut self) {
        let Some(lister) = self.lister.as_mut().filter(|it| it.statement.position != it.latest) else { return };
        let shown = lister.line().map_or(Shown::Never, |line| line.shown);
        let first_time = if lister.controls.hides_expansions() { shown } else { Shown::Never };
        lister.repeat_statement(self.program.sequence(), first_time);
        lister.line().into_iter().for_each(|line| line.depth = line.depth.saturating_add(1));
        lister.show(lister.controls.shown(LineKind::Generated, 0));
        lister.prologue_level = Some(lister.level);
    }

    /// Outside Ideal mode, a macro call is shown wherever the code that it makes would be.
    #[inline]
    pub fn list_macro_call(&mut self, name: Token) {
        let is_ideal = self.is_ideal();
        let Some(lister) = &mut self.lister else { return };
        if !is_ideal && lister.line().is_some_and(|line| line.shown == Shown::IfPlaced) {
            lister.show(Shown::Always);
        }
        lister.references.iter_mut().for_each(|recorder| recorder.stop_after(name.span));
    }

    #[inline]
    pub fn list_conditional(&mut self) {
        if let Some(lister) = self.lister.as_mut().filter(|lister| !lister.controls.shows_conditionals()) {
            lister.show(Shown::Never);
        }
    }

    pub fn close_listing(&mut self) {
        let Some(mut lister) = self.lister.take() else { return };
        self.list_entries(&mut lister);
        let Lister { mut listed, controls, end, references, settled, .. } = *lister;
        listed.references = references.map_or(Vec::new(), |recorder| recorder.finish(self));
        controls.finish(&mut listed);
        listed.notes.sort_by_key(|&(position, _)| position);
        listed.end_sequence = settled;
        if let Some((position, earlier)) = end {
            let late = self.diagnostics.iter().skip(earlier).filter(|it| it.code == &codes::UNCLOSED_BLOCK);
            let mut whole = self.diagnostics.iter().filter(|it| it.code == &codes::PASS_DEPENDENT);
            let own = late.chain(whole.next_back().filter(|_| self.is_pass_dependent));
            listed.moved.extend(own.map(|it| ((it.span, it.code.name), Some(position))));
        }
        self.program.listed.push(listed);
    }
}
