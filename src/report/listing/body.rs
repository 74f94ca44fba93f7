//! The lines of the source, each in five columns: depth, number, offset, bytes and text.

use super::bytes::Speller;
use super::pages::Pages;
use super::remarks::Remarks;
use super::{Module, digits};
use crate::program::listed::{Column, Counter, Line, LineKind, Note, Setting, Shown};
use crate::program::{Item, Placement};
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
    number: usize,
    /// Room to put a line's bytes and its text together in.
    bytes: Vec<u8>,
    text: Vec<u8>,
}

/// A number, and how many digits it is written with.
type Offset = (u32, usize);

/// Gives the number of each line. One that is not shown has that of the next.
pub fn write(module: Module, remarks: &mut Remarks, pages: &mut Pages) -> Vec<u32> {
    let (lines, record) = (&module.listed.lines, &module.build.program.record);
    let widths = if module.listed.is_wide { [1, 5, 8, 21, 92] } else { [1, 5, 4, 21, 96] };
    let (starts, bytes, text) = (starts_of(widths), Vec::new(), Vec::new());
    let mut body = Body { module, pages, widths, starts, tab_size: 8, truncates: false, number: 1, bytes, text };
    let first = lines.first().map_or(0, |line| line.sequence);
    let mut items = &record.items[record.items.partition_point(|item| item.sequence < first)..];
    let (mut notes, mut numbers) = (&module.listed.notes[..], Vec::with_capacity(lines.len()));
    for (position, line) in lines.iter().enumerate() {
        let end = match line.kind {
            LineKind::Continuation => 0,
            _ => {
                let next = lines[position + 1..].iter().find(|next| next.kind != LineKind::Continuation);
                next.map_or(module.listed.end_sequence, |next| next.sequence)
            }
        };
        let own_items = take_while(&mut items, |item| item.sequence < end);
        let own_notes = take_while(&mut notes, |&(owner, _)| owner == position);
        numbers.push(body.number as u32);
        let is_shown = body.line(line, own_items, own_notes);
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
    fn line(&mut self, line: &Line, items: &[Item], notes: &[(usize, Note)]) -> bool {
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
        let (mut bytes, mut expanded) = (std::mem::take(&mut self.bytes), std::mem::take(&mut self.text));
        bytes.clear();
        Speller::new(self.module.build, line, &mut bytes).line(items, notes);
        let text = without_tabs(text, self.tab_size, &mut expanded);
        let depth = if line.kind == LineKind::Continuation { 0 } else { line.depth };
        self.rows(depth, offset, without_final_spaces(&bytes), without_final_spaces(text));
        (self.bytes, self.text) = (bytes, expanded);
        true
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

    #[inline]
    fn rows(&mut self, mut depth: u8, mut offset: Option<Offset>, mut bytes: &[u8], mut text: &[u8]) {
        loop {
            self.pages.make_room(1);
            if depth != 0 {
                self.figure(Column::Depth, |out| digits::decimal(depth.into(), out));
                depth = 0;
            }
            let number = self.number;
            self.figure(Column::Number, |out| digits::decimal(number, out));
            if let Some((offset, length)) = offset.take() {
                self.figure(Column::Offset, |out| digits::hex(offset.into(), length, out));
            }
            self.field(Column::Bytes, &mut bytes);
            self.field(Column::Text, &mut text);
            self.pages.end_row();
            self.number += 1;
            if (bytes.is_empty() && text.is_empty()) || self.truncates || self.pages.is_full() {
                return;
            }
        }
    }

    #[inline]
    fn field(&mut self, column: Column, rest: &mut &[u8]) {
        self.pages.field(self.starts[column as usize], self.widths[column as usize], rest);
    }

    /// Puts a number at the right of its column. One that does not fit shows `*` and its last digits.
    #[inline]
    fn figure(&mut self, column: Column, write: impl FnOnce(&mut Vec<u8>)) {
        let (start, width) = (self.starts[column as usize], self.widths[column as usize]);
        if width == 0 {
            return;
        }
        self.pages.skip_to(start + width);
        let out = &mut self.pages.out;
        let end = out.len();
        write(out);
        let (length, written) = (out.len() - end, out.len());
        let kept = length.min(width);
        out.copy_within(written - kept.., end - kept);
        if length > width {
            out[end - width] = b'*';
        }
        out.truncate(end);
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

#[inline]
fn without_tabs<'a>(text: &'a [u8], tab_size: usize, room: &'a mut Vec<u8>) -> &'a [u8] {
    if !text.contains(&b'\t') {
        return text;
    }
    room.clear();
    for (index, part) in text.split(|&byte| byte == b'\t').enumerate() {
        room.resize((room.len() + usize::from(index != 0)).next_multiple_of(tab_size), b' ');
        room.extend_from_slice(part);
    }
    room
}

#[inline]
fn without_final_spaces(mut text: &[u8]) -> &[u8] {
    while let [rest @ .., b' '] = text {
        text = rest;
    }
    text
}
