//! Data definitions.
//!
//! A front end hands over a statement's items as a tree, DUP and all. They are flattened into the stream here; the tree
//! goes to the record, because a listing shows `0A*(00)` and not ten zeros.

use super::{Fixup, FixupKind, PieceKind, Program, Spot};
use crate::diagnostic::Result;
use crate::source::Span;
use crate::value::Value;
use crate::x86::Size;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Datum {
    Bytes(Vec<u8>),
    /// A constant is cut to fit, so the front end checks its range. An address may be a far pointer.
    Number {
        value: Value,
        size: Size,
        span: Span,
    },
    /// A real, packed decimal digits, or an integer too wide for a value.
    Wide {
        bits: u128,
        size: Size,
    },
    /// `?`: so many bytes of room.
    Reserved(u32),
    Dup {
        count: u64,
        items: Vec<Datum>,
    },
}

impl Datum {
    pub fn size_of(items: &[Datum]) -> u64 {
        Datum::sum(items, &|item| match item {
            Datum::Bytes(bytes) => bytes.len() as u64,
            Datum::Number { size, .. } | Datum::Wide { size, .. } => size.bytes().into(),
            Datum::Reserved(length) => (*length).into(),
            Datum::Dup { .. } => 0,
        })
    }

    pub fn is_reserved(&self) -> bool {
        match self {
            Datum::Reserved(_) => true,
            Datum::Dup { items, .. } => items.iter().all(Datum::is_reserved),
            _ => false,
        }
    }

    fn addresses_in(items: &[Datum]) -> u64 {
        Datum::sum(items, &|item| matches!(item, Datum::Number { value, .. } if value.anchor.is_some()).into())
    }

    fn sum(items: &[Datum], measure: &impl Fn(&Datum) -> u64) -> u64 {
        let each = items.iter().map(|item| match item {
            Datum::Dup { count, items } => count.saturating_mul(Datum::sum(items, measure)),
            _ => measure(item),
        });
        each.fold(0, u64::saturating_add)
    }
}

impl Program {
    /// Adds the items of one statement. It cannot go in a slot: give a forward name a [`Program::later`] value.
    pub fn data(&mut self, items: Vec<Datum>, span: Span) -> Result<()> {
        let size = Datum::size_of(&items);
        self.check_limits(size, Datum::addresses_in(&items), span)?;
        let Spot { piece, byte, .. } = self.spot();
        for run in items.chunk_by(|one, next| one.is_reserved() == next.is_reserved()) {
            if run[0].is_reserved() {
                self.add_piece(PieceKind::Reserve(Datum::size_of(run) as u32));
            } else {
                self.store(run);
            }
        }
        self.note(piece, byte, size as u32, span, |record| record.keep_data(items));
        Ok(())
    }

    /// Inside a DUP that has any value, `?` is stored as zeros.
    fn store(&mut self, items: &[Datum]) {
        for item in items {
            let Spot { piece, byte, .. } = self.spot();
            let segment = self.current_mut();
            match *item {
                Datum::Bytes(ref bytes) => segment.bytes.extend_from_slice(bytes),
                Datum::Wide { bits, size } => segment.bytes.extend_from_slice(&bits.to_le_bytes()[..size as usize]),
                Datum::Reserved(length) => segment.bytes.resize((byte + length) as usize, 0),
                Datum::Number { value, size, span } => {
                    let bits = i128::from(value.as_constant().unwrap_or(0));
                    segment.bytes.extend_from_slice(&bits.to_le_bytes()[..size as usize]);
                    if value.anchor.is_some() {
                        segment.fixups.push(Fixup { value, byte, piece, span, size, kind: FixupKind::Plain });
                    }
                }
                Datum::Dup { count: 0, .. } => {}
                Datum::Dup { count, ref items } => {
                    let first_fixup = segment.fixups.len();
                    self.store(items);
                    self.repeat(byte as usize, first_fixup, count as usize);
                }
            }
        }
    }

    /// Makes `count` copies in all of the end of the stream and of its fixups.
    fn repeat(&mut self, first_byte: usize, first_fixup: usize, count: usize) {
        let segment = self.current_mut();
        let (length, fixups) = (segment.bytes.len() - first_byte, first_fixup..segment.fixups.len());
        let end = first_byte + length * count;
        while segment.bytes.len() < end {
            let made = segment.bytes.len() - first_byte;
            segment.bytes.extend_from_within(first_byte..first_byte + made.min(end - segment.bytes.len()));
        }
        for copy in 1..if fixups.is_empty() { 0 } else { count } {
            for index in fixups.clone() {
                let fixup = segment.fixups[index];
                segment.fixups.push(Fixup { byte: fixup.byte + (copy * length) as u32, ..fixup });
            }
        }
    }
}
