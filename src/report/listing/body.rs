//! The lines of the source, each in five columns: depth, number, offset, bytes and text.

use rustc_hash::FxHashMap;

use super::bytes::Speller;
use super::pages::Pages;
use super::remarks::Remarks;
use super::{Module, digits};
use crate::program::listed::{Column, Counter, Line, LineKind, Note, Setting, Shown};
use crate::program::{Content, InstructionId, Item, Placement};
use crate::value::SegmentId;
use crate::x86::Width;

/// The spaces after each column.
const GAPS: [usize; 5] = [1, 1, 2, 2, 0];

struct Body<'a> {
    module: Module<'a>,
    pages: &'a mut Pages,
    widths: [usize; 5],
    starts: [usize; 5],
    tab_size: usize,
    truncates: bool,
    /// That of the next row.
    number: u32,
    /// Room to put a line's bytes and its text together in.
    bytes: Vec<u8>,
    text: Vec<u8>,
    /// The bytes column of each instruction that the record has more than once.
    spelt: FxHashMap<InstructionId, Vec<u8>>,
}

/// A number, and how many digits it is written with.
type Offset = (u32, usize);

/// Gives the number of each line. One that is not shown has that of the next.
pub fn write(module: Module, remarks: &mut Remarks, pages: &mut Pages) -> Vec<u32> {
    let (lines, record) = (&module.listed.lines, &module.build.program.record);
    let widths = if module.listed.is_wide { [1, 5, 8, 21, 92] } else { [1, 5, 4, 21, 96] };
    let (starts, bytes, text) = (starts_of(widths), Vec::new(), Vec::new());
    let mut body = Body {
        module,
        pages,
        widths,
        starts,
        tab_size: 8,
        truncates: false,
        number: 1,
        bytes,
        text,
        spelt: FxHashMap::default(),
    };
    let first = lines.first().map_or(0, |line| line.sequence);
    let mut items = &record.items[record.items.partition_point(|item| item.sequence < first)..];
    let (mut notes, mut numbers) = (&module.listed.notes[..], Vec::with_capacity(lines.len()));
    let mut is_shown = false;
    for (position, line) in lines.iter().enumerate() {
        let own_notes = take_while(&mut notes, |&(owner, _)| owner == position);
        if line.kind == LineKind::Continuation {
            numbers.push(numbers.last().copied().unwrap_or(1));
        } else {
            let mut below = &lines[position + 1..];
            let continuations = take_while(&mut below, |next| next.kind == LineKind::Continuation);
            let end = below.first().map_or(module.listed.end_sequence, |next| next.sequence);
            numbers.push(body.number);
            // A macro's line that failed has no offset, and is wanted all the more.
            let is_wanted = line.shown == Shown::IfPlaced && remarks.has_error_at(position);
            let line = &if is_wanted { Line { shown: Shown::Always, ..*line } } else { *line };
            is_shown = body.line(line, continuations, take_while(&mut items, |item| item.sequence < end), own_notes);
        }
        remarks.follow(position, line, is_shown.then_some(body.pages));
    }
    numbers
}

#[inline]
fn take_while<'a, T>(list: &mut &'a [T], belongs: impl Fn(&T) -> bool) -> &'a [T] {
    let taken;
    (taken, *list) = list.split_at(list.iter().take_while(|&each| belongs(each)).count());
    taken
}

/// A column with no width has no gap either.
fn starts_of(widths: [usize; 5]) -> [usize; 5] {
    std::array::from_fn(|column| (0..column).filter(|&it| widths[it] != 0).map(|it| widths[it] + GAPS[it]).sum())
}

impl Body<'_> {
    /// Says whether the line is shown.
    #[inline]
    fn line(&mut self, line: &Line, continuations: &[Line], items: &[Item], notes: &[(usize, Note)]) -> bool {
        let mut text = self.module.sources.text(line.text);
        for (_, note) in notes {
            match note {
                Note::Setting(setting) => self.apply(setting),
                Note::Text(other) => text = other,
                _ => {}
            }
        }
        let offset = self.offset(line, items);
        if line.shown == Shown::Never || (line.shown == Shown::IfPlaced && offset.is_none()) || self.pages.is_full() {
            return false;
        }
        self.spell(line, items, notes);
        self.text.clear();
        if line.text.start == self.module.listed.file.start {
            self.text.extend_from_slice(self.module.mark);
        }
        expand_tabs(text, self.tab_size, &mut self.text);
        let (bytes, mut text) = (std::mem::take(&mut self.bytes), std::mem::take(&mut self.text));
        self.rows(line.depth, offset, &bytes, &mut text, continuations);
        (self.bytes, self.text) = (bytes, text);
        true
    }

    #[inline]
    fn spell(&mut self, line: &Line, items: &[Item], notes: &[(usize, Note)]) {
        let repeated = match (items, notes) {
            (&[Item { content: Content::Instruction(id), .. }], []) => {
                Some(id).filter(|_| self.module.build.program.record.is_repeated(id))
            }
            _ => None,
        };
        if let Some(known) = repeated.and_then(|instruction| self.spelt.get(&instruction)) {
            return self.bytes.clone_from(known);
        }
        self.bytes.clear();
        Speller::new(self.module.build, line, &mut self.bytes).line(items, notes);
        self.spelt.extend(repeated.map(|instruction| (instruction, self.bytes.clone())));
    }

    #[inline]
    fn offset(&self, line: &Line, items: &[Item]) -> Option<Offset> {
        let program = &self.module.build.program;
        Some(match line.counter {
            Counter::OfBytes => {
                let first = items.iter().find(|item| item.size != 0)?;
                self.offset_in(first.spot.segment, first.offset)
            }
            Counter::At(spot) => self.offset_in(spot.segment, program.segment(spot.segment).offset_of(spot)),
            Counter::WideAt(spot) => (program.segment(spot.segment).offset_of(spot), 8),
            Counter::Number(number) => (number, if number > 0xFFFF { 8 } else { 4 }),
            Counter::InStructure(offset) => (offset, 8),
        })
    }

    /// A flat program has no linker, so its listing can show the addresses that it runs at.
    #[inline]
    fn offset_in(&self, segment: SegmentId, mut offset: u32) -> Offset {
        let build = self.module.build;
        let mut is_wide = build.program.segment(segment).width == Width::Bits32;
        if build.program.output.placement != Placement::ByClass {
            offset = build.layout.offset_in_frame(segment, offset) as u32;
            is_wide = self.module.listed.is_wide;
        }
        (offset, if is_wide { 8 } else { 4 })
    }

    /// The lines that continue the first go on in the text column, beside its bytes.
    #[inline]
    fn rows(&mut self, depth: u8, offset: Option<Offset>, mut bytes: &[u8], text: &mut Vec<u8>, mut more: &[Line]) {
        let (mut margin, mut written) = (Some((depth, offset)), 0);
        let mut owes_row = !self.truncates && std::mem::take(&mut self.pages.owes_row);
        loop {
            let (depth, offset) = margin.take().unwrap_or_default();
            self.start_row(depth, offset);
            let mut rest = &text[written..];
            self.field(Column::Bytes, &mut bytes);
            self.field(Column::Text, &mut rest);
            self.pages.end_row();
            written = text.len() - rest.len();
            if let (true, [next, after @ ..]) = (written == text.len(), more) {
                text.clear();
                expand_tabs(self.module.sources.text(next.text), self.tab_size, text);
                (written, more) = (0, after);
            }
            let goes_on = !(bytes.is_empty() && written == text.len() && more.is_empty());
            self.pages.owes_row |= goes_on && self.truncates;
            if !(goes_on | std::mem::take(&mut owes_row)) || self.truncates || self.pages.is_full() {
                return;
            }
        }
    }

    #[inline]
    fn start_row(&mut self, depth: u8, offset: Option<Offset>) {
        let number = self.number;
        self.number += 1;
        self.pages.make_room(1);
        if depth != 0 {
            self.figure::<10>(Column::Depth, depth.into(), 1);
        }
        self.figure::<10>(Column::Number, number, 1);
        if let Some((offset, length)) = offset {
            self.figure::<16>(Column::Offset, offset & (u32::MAX >> (32 - 4 * length)), length);
        }
    }

    #[inline]
    fn field(&mut self, column: Column, rest: &mut &[u8]) {
        self.pages.field(self.starts[column as usize], self.widths[column as usize], rest);
    }

    /// Puts a number at the right of its column. One that does not fit shows `*` and its last digits.
    #[inline]
    fn figure<const RADIX: u32>(&mut self, column: Column, mut number: u32, least_digits: usize) {
        let (start, width) = (self.starts[column as usize], self.widths[column as usize]);
        if width == 0 {
            return;
        }
        let cells = self.pages.blanks(start, width);
        for (place, cell) in cells.iter_mut().rev().enumerate() {
            if number == 0 && place >= least_digits {
                return;
            }
            (*cell, number) = (digits::DIGITS[(number % RADIX) as usize], number / RADIX);
        }
        if number != 0 || width < least_digits {
            cells[0] = b'*';
        }
    }

    fn apply(&mut self, setting: &Setting) {
        match *setting {
            Setting::Title(ref text) => self.pages.title.clone_from(text),
            Setting::Subtitle(ref text) => self.pages.subtitle.clone_from(text),
            Setting::Rows(rows) => self.pages.rows = rows,
            Setting::Columns(columns) => {
                self.pages.columns = columns;
                self.widths[Column::Text as usize] = columns.saturating_sub(self.starts[Column::Text as usize]);
            }
            Setting::NewPage => self.pages.end_page(),
            Setting::NewSection => self.pages.end_section(),
            Setting::Width(column, width) => {
                self.widths[column as usize] = width;
                self.starts = starts_of(self.widths);
            }
            Setting::TabSize(size) => self.tab_size = size.max(1),
            Setting::Truncate(is_on) => self.truncates = is_on,
        }
    }
}

/// The stops count from the start of `out`.
#[inline]
fn expand_tabs(text: &[u8], tab_size: usize, out: &mut Vec<u8>) {
    let mut copied = 0;
    for tab in memchr::memchr_iter(b'\t', text) {
        out.extend_from_slice(&text[copied..tab]);
        out.resize((out.len() + 1).next_multiple_of(tab_size), b' ');
        copied = tab + 1;
    }
    out.extend_from_slice(&text[copied..]);
}
