//! A machine instruction as fields.
//!
//! ```text
//! WAIT | prefixes | opcode | mod reg r/m | scale index base | displacement | data
//! ```
//!
//! Only the opcode is always there. A displacement or a datum may still hold an anchor; such a field is *open*, and is
//! written as zeros until pass 2 knows its number.

use arrayvec::ArrayVec;

use super::{Form, Prefix, Prefixes, Size, Width};
use crate::value::Value;

const WAIT: u8 = 0x9B;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    /// The row of the table that was used.
    pub form: &'static Form,
    pub waits: u8,
    /// In the order in which they lie in memory.
    pub prefixes: Prefixes,
    /// The row's opcode, with any register added to it.
    pub opcode: u16,
    pub modrm: Option<ModRm>,
    pub sib: Option<Sib>,
    pub operand_width: Width,
    pub address_width: Width,
    /// The fields that hold numbers. No instruction has more than two: a displacement and a datum, or two data.
    pub(super) numbers: [Option<Number>; 2],
    pub(super) truncated: bool,
}

/// The byte that names a register and a register or an address.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ModRm {
    /// 3 for a register; otherwise the size of the displacement: none, a byte, or full.
    pub mode: u8,
    pub reg: u8,
    pub rm: u8,
}

/// The byte that extends a 32-bit address to `base + index * 2^scale`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sib {
    pub scale: u8,
    pub index: u8,
    pub base: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Number {
    pub kind: FieldKind,
    pub size: Size,
    pub value: Value,
}

/// One field and its place in the instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub kind: FieldKind,
    /// Bytes from the start of the instruction.
    pub at: u8,
    pub size: Size,
    pub value: Value,
    /// Whether the field holds the distance to `value` from the end of the instruction.
    pub relative: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldKind {
    Wait,
    Prefix(Prefix),
    /// One byte of the opcode.
    Opcode,
    ModRm,
    Sib,
    Displacement,
    Immediate,
    /// The distance of a jump or a call.
    Distance,
    FarOffset,
    FarSegment,
}

impl ModRm {
    pub const REGISTER: u8 = 3;

    pub fn byte(self) -> u8 {
        self.mode << 6 | self.reg << 3 | self.rm
    }
}

impl Sib {
    pub fn byte(self) -> u8 {
        self.scale << 6 | self.index << 3 | self.base
    }
}

impl Number {
    #[inline]
    fn is_open(&self) -> bool {
        self.value.anchor.is_some() || self.kind == FieldKind::Distance
    }

    #[inline]
    fn at(&self, at: u8) -> Field {
        Field { kind: self.kind, at, size: self.size, value: self.value, relative: self.kind == FieldKind::Distance }
    }
}

impl Field {
    /// Whether the field waits for pass 2.
    pub fn is_open(&self) -> bool {
        self.relative || self.value.anchor.is_some()
    }
}

impl Encoding {
    #[inline]
    pub fn len(&self) -> u32 {
        self.numbers.iter().flatten().fold(u32::from(self.numbers_start()), |len, number| len + number.size.bytes())
    }

    /// Appends the bytes, with zeros in the open fields.
    #[inline]
    pub fn write(&self, out: &mut Vec<u8>) {
        self.each_leading_byte(|_, byte| out.push(byte));
        for number in self.numbers.iter().flatten() {
            let bits = if number.is_open() { 0 } else { number.value.number };
            match number.size {
                Size::Byte => out.push(bits as u8),
                Size::Word => out.extend_from_slice(&(bits as u16).to_le_bytes()),
                _ => out.extend_from_slice(&(bits as u32).to_le_bytes()),
            }
        }
    }

    /// The fields that pass 2 must fill in.
    #[inline]
    pub fn open_fields(&self) -> impl Iterator<Item = Field> + '_ {
        self.placed_numbers().filter(|(number, _)| number.is_open()).map(|(number, at)| number.at(at))
    }

    /// Every field, in the order in which they lie in memory.
    pub fn parts(&self) -> impl Iterator<Item = Field> + use<> {
        let mut fields = ArrayVec::<Field, 16>::new();
        self.each_leading_byte(|kind, byte| {
            let value = Value::constant(i64::from(byte));
            fields.push(Field { kind, at: fields.len() as u8, size: Size::Byte, value, relative: false });
        });
        fields.extend(self.placed_numbers().map(|(number, at)| number.at(at)));
        fields.into_iter()
    }

    /// Whether a constant was cut to fit its field, as the policy allows.
    pub fn was_truncated(&self) -> bool {
        self.truncated
    }

    /// Visits the fields before the numbers, each of which is one byte.
    #[inline]
    fn each_leading_byte(&self, mut visit: impl FnMut(FieldKind, u8)) {
        (0..self.waits).for_each(|_| visit(FieldKind::Wait, WAIT));
        if !self.prefixes.is_empty() {
            self.prefixes.iter().for_each(|prefix| visit(FieldKind::Prefix(prefix), prefix.byte()));
        }
        let [first, last] = self.opcode.to_be_bytes();
        if self.form.opcode_len == 2 {
            visit(FieldKind::Opcode, first);
        }
        if self.form.opcode_len != 0 {
            visit(FieldKind::Opcode, last);
        }
        if let Some(modrm) = self.modrm {
            visit(FieldKind::ModRm, modrm.byte());
        }
        if let Some(sib) = self.sib {
            visit(FieldKind::Sib, sib.byte());
        }
    }

    #[inline]
    fn numbers_start(&self) -> u8 {
        let address_bytes = u8::from(self.modrm.is_some()) + u8::from(self.sib.is_some());
        self.waits + self.prefixes.len() as u8 + self.form.opcode_len + address_bytes
    }

    #[inline]
    fn placed_numbers(&self) -> impl Iterator<Item = (&Number, u8)> {
        let mut end = self.numbers_start();
        self.numbers.iter().flatten().map(move |number| {
            let at = end;
            end += number.size.bytes() as u8;
            (number, at)
        })
    }
}
