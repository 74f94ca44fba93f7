//! What an expression comes to: a number, and a kind that says what the number is.
//!
//! A86 never moves code once it is placed, so a label is a plain number from the line that defines it. Only what lies
//! further down is open; such a term has a kind already, and an [`Unknown`] in place of its number.

use super::unknowns::Unknown;
use crate::x86::{Register, Size};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    pub kind: Kind,
    pub number: i128,
    pub unknown: Option<Unknown>,
    /// The segment half of its address, where that is not CS: after SEGMENT AT, or in `segment:offset`.
    pub paragraph: Option<u16>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// What a size letter or a missing operand adds to a sum.
    Nothing,
    /// A constant or a label.
    Number,
    /// The number holds the coprocessor's 80 bits.
    Real,
    /// A string too long to be a number.
    Text,
    Register(Register),
    Memory(Address),
    /// A label in a FAR procedure, or `segment:offset`.
    Far,
    Segment,
    /// The number is its length.
    Structure,
    /// A macro or another name that has no value.
    Other,
    /// Its error has been given, and whatever uses it is passed over.
    Broken,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address {
    pub size: Option<Size>,
    /// Whether the size gives way to that of a register beside it: see [`Term::with_yielding_size`].
    pub size_yields: bool,
    /// Whether it is a number less a variable, which is memory only for as long as one of them is unknown.
    pub is_distance: bool,
    pub base: Option<Register>,
    /// With its scale. A register that has a scale written on it is always the index.
    pub index: Option<(Register, u8)>,
}

impl Address {
    pub fn has_registers(&self) -> bool {
        self.base.is_some() || self.index.is_some()
    }
}

impl Term {
    pub const NOTHING: Term = Term::of(Kind::Nothing);
    pub const BROKEN: Term = Term::of(Kind::Broken);

    pub const fn of(kind: Kind) -> Term {
        Term { kind, number: 0, unknown: None, paragraph: None }
    }

    pub fn number(number: impl Into<i128>) -> Term {
        Term { number: number.into(), ..Term::of(Kind::Number) }
    }

    pub fn unknown(unknown: Unknown) -> Term {
        Term { unknown: Some(unknown), ..Term::of(Kind::Number) }
    }

    pub fn as_kind(self, kind: Kind) -> Term {
        Term { kind, ..self }
    }

    /// A86 checks the size of an address that is not yet known only if it is a plain variable.
    pub fn with_yielding_size(self) -> Term {
        match (self.kind, self.unknown) {
            (Kind::Memory(address), Some(_)) => self.as_kind(Kind::Memory(Address { size_yields: true, ..address })),
            _ => self,
        }
    }

    pub fn constant(&self) -> Option<i128> {
        (self.kind == Kind::Number && self.unknown.is_none()).then_some(self.number)
    }

    pub fn address(&self) -> Option<Address> {
        match self.kind {
            Kind::Memory(address) => Some(address),
            _ => None,
        }
    }

    pub fn register(&self) -> Option<Register> {
        match self.kind {
            Kind::Register(register) => Some(register),
            _ => None,
        }
    }

    pub fn size(&self) -> Option<Size> {
        self.register().map(Register::size).or_else(|| self.address()?.size)
    }

    pub fn has_registers(&self) -> bool {
        self.address().is_some_and(|address| address.has_registers())
    }
}

impl Kind {
    /// For messages.
    pub fn noun(self) -> &'static str {
        match self {
            Kind::Nothing => "nothing",
            Kind::Number | Kind::Broken => "a number",
            Kind::Real => "a floating-point number",
            Kind::Text => "a string",
            Kind::Register(_) => "a register",
            Kind::Memory(address) if address.has_registers() => "an address with a register in it",
            Kind::Memory(_) => "a variable",
            Kind::Far => "a far address",
            Kind::Segment => "the name of a segment",
            Kind::Structure => "the name of a structure",
            Kind::Other => "the name of a macro or an instruction",
        }
    }
}
