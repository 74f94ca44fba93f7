//! SECTION, ORG and ABSOLUTE: where the next line goes.
//!
//! Each section is a segment of the program. Its attributes are gathered here, and [placement](super::placement) acts
//! on them once they are all known.

use rustc_hash::FxHashMap;

use super::Reader;
use super::evaluate::Lookahead;
use super::syntax::Expression;
use super::waiting::value_of_equate;
use crate::diagnostic::{Result, codes};
use crate::lex::{Kind, Token, span_of};
use crate::program::{Combine, Group, Segment};
use crate::source::Span;
use crate::value::{Frame, GroupId, SegmentId, Value};

#[derive(Default)]
pub struct Sections {
    /// In the order of their first mention, after `.text`.
    pub list: Vec<Section>,
    pub by_name: FxHashMap<String, usize>,
    pub origin: Option<(i64, Span)>,
    pub space: Space,
    /// Set by `sectalign off`.
    pub ignores_align: bool,
    current: usize,
    /// What ENDSTRUC and `__SECT__` go back to: a section, and any ABSOLUTE within it.
    resumed: (usize, Option<Value>),
    address_zero: Option<Value>,
}

/// What becomes of the bytes of a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Space {
    #[default]
    Stored,
    /// They take addresses in a section such as `.bss`, and no room in the file.
    Reserved,
    /// They only move a counter.
    Absolute { counter: Value },
}

pub struct Section {
    pub segment: SegmentId,
    pub is_stored: bool,
    /// Where it lies in the file: `start=`, `align=` and `follows=`.
    pub load: Position,
    /// Where it is when it runs: `vstart=`, `valign=` and `vfollows=`.
    pub run: Position,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Position {
    pub start: Option<i64>,
    pub alignment: Option<u32>,
    pub follows: Option<(String, Span)>,
}

impl Reader<'_> {
    pub(super) fn open_first_section(&mut self, at: Span) {
        let opened = self.find_or_add_section(".text".to_owned(), at).map(|index| self.enter_section(index));
        self.diagnostics.keep(opened);
    }

    fn find_or_add_section(&mut self, name: String, at: Span) -> Result<usize> {
        if let Some(&index) = self.sections.by_name.get(&name) {
            return Ok(index);
        }
        let segment = self.add_segment(&name, at)?;
        let (load, run) = Default::default();
        self.sections.list.push(Section { segment, is_stored: name != ".bss", load, run });
        self.sections.by_name.insert(name, self.sections.list.len() - 1);
        Ok(self.sections.list.len() - 1)
    }

    /// A flat binary may be a whole disk, whatever the width of its code.
    pub(super) fn add_segment(&mut self, name: &str, at: Span) -> Result<SegmentId> {
        let mut segment = Segment::new(name, self.mode.width, at);
        segment.is_limited = false;
        self.program.add_segment(segment)
    }

    fn enter_section(&mut self, index: usize) {
        let section = &self.sections.list[index];
        self.program.select(section.segment);
        self.sections.space = if section.is_stored { Space::Stored } else { Space::Reserved };
        self.sections.current = index;
        self.note_width();
    }

    pub(super) fn note_width(&mut self) {
        self.program.segment_mut(self.program.spot().segment).width = self.mode.width;
    }

    pub(super) fn section(&mut self, words: &[Token], at: Span, is_bracketed: bool) -> Result<()> {
        let mut groups = words.chunk_by(|one, next| one.span.end == next.span.start);
        let name = groups.next().unwrap_or_default();
        let span = span_of(name).ok_or_else(|| codes::OPERAND_COUNT.at(at, "a section needs a name"))?;
        let index = self.find_or_add_section(self.sources.quote(span).into_owned(), span)?;
        let mut rest = &words[name.len()..];
        let mut done = Ok(());
        while done.is_ok() && !rest.is_empty() {
            done = self.attribute(index, rest).map(|length| rest = &rest[length..]);
        }
        self.enter_section(index);
        if !is_bracketed {
            self.sections.resumed = (index, None);
        }
        done
    }

    /// Reads the attribute that `words` start with, and says how many it took. NASM ignores one that it does not know.
    fn attribute(&mut self, index: usize, words: &[Token]) -> Result<usize> {
        let (name, at) = (self.sources.quote(words[0].span).to_ascii_lowercase(), words[0].span);
        if words.get(1).is_none_or(|next| next.kind != Kind::Equals || next.span.start != at.end) {
            if let "progbits" | "nobits" = &*name {
                self.sections.list[index].is_stored = name == "progbits";
            }
            return Ok(1);
        }
        let value = attribute_value(&words[2..]);
        let (is_virtual, plain) = name.strip_prefix('v').map_or((false, &*name), |plain| (true, plain));
        let section = &self.sections.list[index];
        let mut position = if is_virtual { section.run.clone() } else { section.load.clone() };
        match plain {
            "start" => {
                let expression = self.parse_expression(value, at)?;
                let start = self.number(expression, "start=", Lookahead::Allowed)?;
                if position.start.is_some_and(|earlier| Some(earlier) != start) {
                    return Err(codes::MISPLACED.at(at, "this section has already been given another address"));
                }
                position.start = start.map(|start| check_address(start, expression.span)).transpose()?;
            }
            "align" => {
                let expression = self.parse_expression(value, at)?;
                position.alignment = position.alignment.max(Some(self.alignment(expression, "align=")?));
            }
            "follows" => {
                let span = span_of(value).unwrap_or(at);
                position.follows = Some((self.sources.quote(span).into_owned(), span));
            }
            _ => {}
        }
        let section = &mut self.sections.list[index];
        *(if is_virtual { &mut section.run } else { &mut section.load }) = position;
        Ok(2 + value.len())
    }

    pub(super) fn raise_alignment(&mut self, alignment: u32) {
        if !matches!(self.sections.space, Space::Absolute { counter: Value { anchor: None, .. } }) {
            let load = &mut self.sections.list[self.sections.current].load;
            load.alignment = load.alignment.max(Some(alignment));
        }
    }

    pub(super) fn set_origin(&mut self, origin: i64, at: Span) -> Result<()> {
        match *self.sections.origin.get_or_insert((check_address(origin, at)?, at)) {
            (first, _) if first == origin => Ok(()),
            (_, first) => {
                Err(codes::MISPLACED.at(at, "the program already has an origin").label(first, "set here").help(
                    "NASM's `org` gives the address of the whole file, and never pads: pad with `times N-($-$$) db 0`",
                ))
            }
        }
    }

    pub(super) fn absolute(&mut self, start: Expression, is_bracketed: bool) -> Result<()> {
        let sum = self.needed_now(start, "absolute", Lookahead::Refused)?.unwrap_or_default();
        let start = value_of_equate(&sum, start)?.unwrap_or_default();
        self.sections.space = Space::Absolute { counter: start };
        if !is_bracketed {
            self.sections.resumed = (self.sections.current, Some(start));
        }
        Ok(())
    }

    pub(super) fn resume_section(&mut self) {
        self.enter_section(self.sections.resumed.0);
        if let Some(start) = self.sections.resumed.1 {
            self.sections.space = Space::Absolute { counter: start };
        }
    }

    /// `$`
    #[inline]
    pub(super) fn line_start(&mut self) -> Value {
        *self.line_start.get_or_insert_with(|| match self.sections.space {
            Space::Absolute { counter } => counter,
            _ => self.program.here(),
        })
    }

    /// `$$`
    pub(super) fn section_start(&mut self) -> Value {
        match self.sections.space {
            Space::Absolute { counter: Value { anchor: None, .. } } => Value::ZERO,
            _ => self.program.start_of(self.program.spot().segment),
        }
    }

    /// `$ - start`
    pub(super) fn bytes_since(&mut self, start: Value, at: Span) -> i64 {
        let here = self.line_start();
        self.program.distance(here, start, at).unwrap_or(here.number.wrapping_sub(start.number))
    }

    /// Zero as an address, from which a label can be subtracted.
    pub(super) fn address_zero(&mut self, at: Span) -> Result<Value> {
        if let Some(zero) = self.sections.address_zero {
            return Ok(zero);
        }
        let segment = self.add_segment("", at)?;
        self.program.segment_mut(segment).combine = Combine::At(0);
        Ok(*self.sections.address_zero.insert(self.program.start_of(segment)))
    }

    /// `to - from` across sections. The linker counts an offset from the start of a group, so the section is made one.
    pub(super) fn counted_from(&mut self, to: Value, from: Value, at: Span) -> Option<Value> {
        let id = self.program.segment_of(from).filter(|&id| id == self.program.spot().segment)?;
        let group = self.program.segment(id).group.unwrap_or_else(|| {
            self.program.groups.push(Group { name: self.program.segment(id).name.clone() });
            GroupId(self.program.groups.len() as u16 - 1)
        });
        self.program.segment_mut(id).group = Some(group);
        Some(to.plus(-self.program.offset_as_number(from, at)?).in_frame(Frame::Group(group)))
    }
}

/// A value ends at the first blank outside parentheses.
fn attribute_value(words: &[Token]) -> &[Token] {
    let mut depth = 0;
    let is_last = |pair: &[Token]| {
        depth += i32::from(pair[0].kind == Kind::Open) - i32::from(pair[0].kind == Kind::Close);
        depth <= 0 && pair[0].span.end != pair[1].span.start
    };
    &words[..words.windows(2).position(is_last).map_or(words.len(), |last| last + 1)]
}

fn check_address(address: i64, at: Span) -> Result<i64> {
    match address.unsigned_abs() >> 48 {
        0 => Ok(address),
        _ => Err(codes::VALUE_OUT_OF_RANGE.at(at, "this address is far beyond what a 32-bit processor can reach")),
    }
}
