//! What a listing needs beyond the record: the lines of a module as they were read, and its names.
//!
//! A front end writes these down only when a listing is asked for. They hold no addresses and no bytes, which are not
//! final yet. A line knows where it stood among the things emitted, and the listing looks up the rest afterwards.

use rustc_hash::FxHashMap;

use super::{Datum, Spot};
use crate::diagnostic::Diagnostic;
use crate::source::{Origin, Sources, Span};
use crate::value::{GroupId, SegmentId, Value};

#[derive(Default)]
pub struct Listed {
    pub file: Span,
    /// Every line that was read. Those that are not shown still own their bytes and their messages.
    pub lines: Vec<Line>,
    /// Where the last line's items end.
    pub end_sequence: u32,
    /// What only a few lines have, each with the position of its line, in that order.
    pub notes: Vec<(usize, Note)>,
    pub entries: Vec<Entry>,
    pub references: Vec<Reference>,
    /// Warnings that the original puts in its listing, and that are too slight to be messages of the build.
    pub warnings: Vec<Diagnostic>,
    /// Warnings, by their place and name, that go under the line at another position than their own, or under none.
    pub moved: FxHashMap<(Span, &'static str), Option<usize>>,
    /// Whether there is room for offsets of eight digits.
    pub is_wide: bool,
    pub table: Table,
}

#[derive(Clone, Copy)]
pub struct Line {
    pub text: Span,
    /// The line owns the items from this one up to those of the next line. See [`super::Program::sequence`].
    pub sequence: u32,
    pub counter: Counter,
    pub depth: u8,
    pub kind: LineKind,
    pub shown: Shown,
    /// Whether an offset counts as final if no linker can move it.
    pub knows_fixed_offsets: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineKind {
    Written,
    /// By a macro or a repeat block.
    Expanded,
    /// By the assembler itself.
    Generated,
    /// More of the line above, which owns the bytes.
    Continuation,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shown {
    Always,
    /// Only if it has an offset to show.
    IfPlaced,
    Never,
}

/// The offset that a line shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counter {
    /// That of its bytes, if it has any.
    OfBytes,
    At(Spot),
    /// With eight digits, whatever the segment.
    WideAt(Spot),
    Number(u32),
    InStructure(u32),
}

pub enum Note {
    /// What an equate came to.
    Value(Figure),
    /// Data that takes no room here: what a field holds unless it is given something else.
    Default(Vec<Datum>),
    /// The line's data are instances of a structure of this size.
    Instances(u32),
    /// So many bytes of a structure that no field has.
    Padding(u32),
    NoBytes,
    /// The text to show in place of the line's own.
    Text(Vec<u8>),
    Setting(Setting),
}

/// A change to the pages, from its line on.
pub enum Setting {
    Title(Vec<u8>),
    Subtitle(Vec<u8>),
    Rows(usize),
    Columns(usize),
    NewPage,
    NewSection,
    Width(Column, usize),
    TabSize(usize),
    Truncate(bool),
}

#[derive(Clone, Copy)]
pub enum Column {
    Depth,
    Number,
    Offset,
    Bytes,
    Text,
}

/// Text around a number that may not be final yet, as in `DGROUP:0004 POINT`.
#[derive(Clone, Default)]
pub struct Figure {
    pub before: Vec<u8>,
    pub number: Option<Value>,
    pub after: Vec<u8>,
}

/// One name in the symbol table.
pub struct Entry {
    /// What its references call it.
    pub key: usize,
    pub name: Vec<u8>,
    pub subject: Subject,
}

pub enum Subject {
    /// With the name of its type.
    Symbol(&'static str, Figure),
    Macro,
    /// The name of each field, and the rest of its entry.
    Structure(Vec<(Vec<u8>, String)>),
    Record(Vec<(Vec<u8>, String)>),
    Segment(SegmentId),
    Group(GroupId),
}

#[derive(Clone, Copy)]
pub struct Reference {
    pub key: usize,
    pub at: Span,
    pub is_definition: bool,
}

/// Which names the symbol table has.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Table {
    #[default]
    All,
    Used,
    Unused,
    None,
}

impl Line {
    #[inline]
    pub fn new(text: Span, sequence: u32, depth: usize, kind: LineKind, shown: Shown) -> Line {
        let depth = u8::try_from(depth).unwrap_or(u8::MAX);
        Line { text, sequence, counter: Counter::OfBytes, depth, kind, shown, knows_fixed_offsets: false }
    }
}

impl Figure {
    pub fn text(text: impl Into<Vec<u8>>) -> Figure {
        Figure { before: text.into(), ..Figure::default() }
    }

    pub fn number(before: impl Into<Vec<u8>>, number: Value) -> Figure {
        Figure { number: Some(number), ..Figure::text(before) }
    }
}

/// The name of a variable's type, by the size of its items.
pub fn type_name(size: u32) -> &'static str {
    match size {
        1 => "Byte",
        2 => "Word",
        4 => "Dword",
        6 => "Pword",
        8 => "Qword",
        10 => "Tbyte",
        _ => "",
    }
}

/// Finds the line that a span belongs to.
pub struct LineFinder<'a> {
    sources: &'a Sources,
    /// Each line's text and position, in the order of the text.
    lines: Vec<(Span, usize)>,
}

impl<'a> LineFinder<'a> {
    pub fn new(listed: &Listed, sources: &'a Sources) -> LineFinder<'a> {
        let mut lines: Vec<_> = listed.lines.iter().map(|line| line.text).zip(0..).collect();
        lines.sort_by_key(|(text, _)| text.start);
        LineFinder { sources, lines }
    }

    /// A line in which text was replaced is not listed, but the one that it was made from is.
    pub fn find(&self, mut span: Span) -> Option<usize> {
        loop {
            let after = self.lines.partition_point(|(text, _)| text.start <= span.start);
            match (self.lines[..after].last(), self.sources.region(span).1) {
                (Some(&(text, position)), _) if span.start <= text.end => return Some(position),
                (_, Origin::Line { written, .. }) => span = written,
                (_, Origin::File { .. }) => return None,
            }
        }
    }
}
