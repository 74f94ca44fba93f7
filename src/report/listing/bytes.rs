//! The bytes column: what a line became, field by field.
//!
//! A field of several bytes is one number, with its highest digit first. It has the value that the assembler gave it,
//! and a letter if the linker has yet to complete it: `r` for an offset, `s` for a segment, `e` for an external name.
//! Each item is followed by a space, which counts when the column is wrapped.

use super::digits;
use crate::pipeline::Build;
use crate::program::listed::{Figure, Line, Note};
use crate::program::{Content, Datum, Fill, InstructionId, Item, Place, Placement, Program};
use crate::value::{Part, Value};
use crate::x86::{Field, FieldKind, PrefixKind, Size, encode};

pub struct Speller<'a> {
    build: &'a Build,
    program: &'a Program,
    is_flat: bool,
    knows_fixed_offsets: bool,
    out: &'a mut Vec<u8>,
}

/// The offset that an address is shown with: within its segment, or in a flat program the address itself.
fn offset_of(build: &Build, value: Value) -> i64 {
    let value = build.program.resolve(value);
    match build.program.offset_of(value) {
        Some((segment, offset)) if build.program.output.placement != Placement::ByClass => {
            let is_placed = usize::from(segment.0) < build.program.segments.len();
            offset.wrapping_add(if is_placed { build.layout.offset_in_frame(segment, 0) } else { 0 })
        }
        Some((_, offset)) => offset,
        None => value.number,
    }
}

pub fn write_figure(build: &Build, figure: &Figure, out: &mut Vec<u8>) {
    out.extend_from_slice(&figure.before);
    figure.number.into_iter().for_each(|number| digits::value(offset_of(build, number), out));
    out.extend_from_slice(&figure.after);
}

impl<'a> Speller<'a> {
    #[inline]
    pub fn new(build: &'a Build, line: &Line, out: &'a mut Vec<u8>) -> Speller<'a> {
        let (program, knows_fixed_offsets) = (&build.program, line.knows_fixed_offsets);
        Speller { build, program, is_flat: program.output.placement != Placement::ByClass, knows_fixed_offsets, out }
    }

    #[inline]
    pub fn line(&mut self, mut items: &[Item], notes: &[(usize, Note)]) {
        let mut instance_size = None;
        for (_, note) in notes {
            match note {
                Note::Value(figure) => {
                    self.out.push(b'=');
                    write_figure(self.build, figure, self.out);
                    self.out.extend(figure.number.map(|_| b' '));
                }
                Note::Instances(size) => instance_size = Some(u64::from(*size)),
                Note::Default(data) => self.repeated(1, |speller| speller.data(data, instance_size)),
                Note::Padding(length) => self.reserved((*length).into()),
                Note::NoBytes => items = &[],
                Note::Text(_) | Note::Setting(_) => {}
            }
        }
        for item in items {
            match item.content {
                Content::Instruction(id) => self.instruction(id, item),
                Content::Data(id) => self.data(self.program.record.data(id), instance_size),
                Content::Padding => self.bytes(item.bytes(self.program)),
                Content::Alignment(fill) => self.alignment(fill, item),
                Content::Org => {}
            }
        }
    }

    #[inline]
    fn instruction(&mut self, id: InstructionId, item: &Item) {
        let (instruction, mode) = self.program.record.instruction(id);
        let Ok(encoding) = encode(&instruction, mode) else { return };
        let mut parts = encoding.parts();
        while let Some(field) = parts.next() {
            match field.kind {
                FieldKind::Prefix(prefix) => self.marked(prefix.byte().into(), 1, mark_of(prefix.kind())),
                FieldKind::Wait | FieldKind::Opcode | FieldKind::ModRm | FieldKind::Sib => {
                    self.marked(field.value.number as u128, 1, b"");
                }
                FieldKind::Distance => self.distance(&field, item),
                FieldKind::FarOffset => self.far_address(&field, parts.next().map_or(Value::ZERO, |it| it.value)),
                _ => self.value(field.value, field.size.bytes()),
            }
        }
    }

    /// Only within a segment does the assembler know how far a jump goes.
    fn distance(&mut self, field: &Field, item: &Item) {
        let (target, size) = (self.program.resolve(field.value), field.size.bytes());
        let is_elsewhere = match target.anchor.map(|anchor| self.program.place(anchor.place)) {
            Some(Place::External(_)) => true,
            _ => self.program.segment_of(target).is_some_and(|segment| segment != item.spot.segment),
        };
        if is_elsewhere && !self.is_flat {
            return self.value(target, size);
        }
        let bytes = item.bytes(self.program).iter().skip(field.at.into()).take(size as usize);
        self.marked(bytes.rfold(0, |bits, &byte| bits << 8 | u128::from(byte)), size, b"");
    }

    fn far_address(&mut self, offset: &Field, segment: Value) {
        let (size, segment) = (offset.size.bytes(), self.program.resolve(segment));
        if segment.anchor.is_some() && !self.is_flat {
            return self.value(offset.value.with_part(Part::Pointer), size + 2);
        }
        digits::hex(offset_of(self.build, segment) as u128, 4, self.out);
        self.value(offset.value, size);
    }

    #[inline]
    fn value(&mut self, value: Value, size: u32) {
        let value = self.program.resolve(value);
        let Some(anchor) = value.anchor else { return self.marked(value.number as u128, size, b"") };
        let offset = offset_of(self.build, value);
        let number = match anchor.part {
            Part::Offset => offset,
            Part::LowByte => offset & 0xFF,
            Part::HighByte => offset >> 8 & 0xFF,
            Part::Paragraph => value.number,
            Part::Pointer => offset & if size > 4 { 0xFFFF_FFFF } else { 0xFFFF },
        };
        let mark: &[u8] = match (self.program.place(anchor.place), anchor.part) {
            // A name that was never defined.
            (Place::Later(_), _) => b"",
            _ if self.is_flat => b"",
            (_, Part::Paragraph) => b"s",
            (Place::External(_), Part::Pointer) => b"se",
            (Place::External(_), _) => b"e",
            (_, Part::Pointer) => b"sr",
            (Place::At(spot), _) if self.knows_fixed_offsets && self.program.segment(spot.segment).is_fixed() => b"",
            _ => b"r",
        };
        self.marked(number as u128, size, mark);
    }

    fn data(&mut self, items: &[Datum], instance_size: Option<u64>) {
        match instance_size {
            Some(size) => self.instances(items, size),
            None => items.iter().for_each(|item| self.datum(item)),
        }
    }

    fn datum(&mut self, item: &Datum) {
        match *item {
            Datum::Bytes(ref bytes) => self.bytes(bytes),
            Datum::Number { value, size, .. } => self.value(value, size.bytes()),
            Datum::Wide { bits, size } => self.marked(bits, size.bytes(), b""),
            Datum::Reserved(length) if Size::from_bytes(length).is_some() => self.unknown(length as usize),
            Datum::Reserved(length) => self.reserved(length.into()),
            Datum::Dup { count, ref items } => self.repeated(count, |speller| speller.data(items, None)),
        }
    }

    /// Instances of a structure, and DUPs of them.
    fn instances(&mut self, mut items: &[Datum], size: u64) {
        while let [first, rest @ ..] = items {
            if let Datum::Dup { count, items: inner } = first
                && Datum::size_of(inner) >= size
            {
                self.repeated(*count, |speller| speller.instances(inner, size));
                items = rest;
                continue;
            }
            let mut filled = 0;
            let is_last = |item: &Datum| {
                filled += Datum::size_of(std::slice::from_ref(item));
                filled >= size
            };
            let fields;
            (fields, items) = items.split_at(items.iter().position(is_last).map_or(items.len(), |last| last + 1));
            self.fields(fields);
        }
    }

    /// Within an instance, each run of reserved bytes is one group.
    fn fields(&mut self, items: &[Datum]) {
        for run in items.chunk_by(|one, next| one.is_reserved() && next.is_reserved()) {
            match &run[0] {
                first if first.is_reserved() => self.reserved(Datum::size_of(run)),
                Datum::Dup { count, items } => self.repeated(*count, |speller| speller.fields(items)),
                other => self.datum(other),
            }
        }
    }

    fn alignment(&mut self, fill: Fill, item: &Item) {
        let has_code = self.program.segment(item.spot.segment).has_code;
        match &fill.runs(item.size, has_code)[..] {
            [] if item.size == 1 => self.unknown(1),
            [] => self.reserved(item.size.into()),
            // TASM pads by words, and then with a byte if one is left.
            [(count, byte)] if byte.len() == 1 => {
                self.pattern(count / 2, &byte.repeat(2));
                self.pattern(count % 2, byte);
            }
            runs => runs.iter().for_each(|(count, pattern)| self.pattern(*count, pattern)),
        }
    }

    fn pattern(&mut self, count: u32, bytes: &[u8]) {
        match (count, bytes) {
            (0, _) => {}
            (1, [_]) => self.bytes(bytes),
            _ => self.repeated(count.into(), |speller| speller.bytes(bytes)),
        }
    }

    fn reserved(&mut self, count: u64) {
        if count != 0 {
            self.repeated(count, |speller| speller.unknown(1));
        }
    }

    /// `0A*(00)`, with the count in as few whole bytes as hold it.
    fn repeated(&mut self, count: u64, items: impl FnOnce(&mut Self)) {
        digits::hex(count.into(), 2 * (1 + count.checked_ilog(256).unwrap_or(0) as usize), self.out);
        self.out.extend_from_slice(b"*(");
        items(self);
        self.out.pop_if(|last| *last == b' ');
        self.out.extend_from_slice(b") ");
    }

    fn unknown(&mut self, size: usize) {
        self.out.resize(self.out.len() + 2 * size, b'?');
        self.out.push(b' ');
    }

    fn bytes(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.marked(byte.into(), 1, b""));
    }

    #[inline]
    fn marked(&mut self, bits: u128, size: u32, mark: &[u8]) {
        digits::hex(bits, 2 * size as usize, self.out);
        self.out.extend_from_slice(mark);
        self.out.push(b' ');
    }
}

fn mark_of(prefix: PrefixKind) -> &'static [u8] {
    match prefix {
        PrefixKind::Repeat | PrefixKind::Lock => b">",
        PrefixKind::Segment => b":",
        PrefixKind::OperandSize | PrefixKind::AddressSize => b"|",
    }
}
