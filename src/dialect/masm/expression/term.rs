//! The value of an expression, and its type.

use crate::dialect::masm::symbols::SymbolId;
use crate::value::{Frame, Value};
use crate::x86::{Register, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    pub kind: TermKind,
    pub value: Value,
    pub ty: Type,
    pub base: Option<Register>,
    pub index: Option<Register>,
    /// Zero if none was written.
    pub scale: u8,
    /// The register of a written override.
    pub segment: Option<Register>,
    /// The segment that it lies in, or the segment or group that an override names. `Own` if nothing says.
    pub home: Frame,
    /// The name that gave it its type.
    pub symbol: Option<SymbolId>,
    /// What SMALL or LARGE asks of the operand, and from between brackets of its address.
    pub width: Option<Width>,
    pub address_width: Option<Width>,
    pub is_bracketed: bool,
    /// Whether PTR gave it its type.
    pub is_cast: bool,
    pub is_short: bool,
    /// Whether it only stands in for a name that is not defined yet.
    pub is_placeholder: bool,
    pub has_named_frame: bool,
    /// Whether OFFSET gave it, and its home may still choose a segment register.
    pub is_offset: bool,
    pub has_lost_override: bool,
    /// Whether it was worked out from the distance between two addresses. ML then never shortens it to a byte.
    pub is_distance: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermKind {
    /// A constant, or an offset taken as a number.
    Number,
    Register(Register),
    /// A label, a variable, or anything else in memory.
    Address,
    /// The name of a type. As a number it is the size.
    Type,
    /// The name of a segment or a group. As a number it is the paragraph.
    Segment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type {
    pub kind: TypeKind,
    pub size: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeKind {
    None,
    Unsigned,
    Signed,
    Real,
    Near,
    Far,
    Structure(TypeId),
    Record(TypeId),
    /// The id finds what it points at.
    Pointer(TypeId),
    /// A procedure with a signature. Its size is that of a pointer to it.
    Prototype(TypeId),
    /// These three are near or far as the memory model says, and become so as they are read.
    Procedure,
    CodePointer,
    DataPointer,
}

/// A structure, a record, a pointer or a prototype, by its place among the module's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TypeId(pub u16);

impl Type {
    pub const NONE: Type = Type { kind: TypeKind::None, size: 0 };
    pub const NEAR: Type = Type { kind: TypeKind::Near, size: 0 };
    pub const FAR: Type = Type { kind: TypeKind::Far, size: 0 };

    pub const fn data(size: u32) -> Type {
        Type { kind: TypeKind::Unsigned, size }
    }

    #[inline]
    pub fn is_code(self) -> bool {
        matches!(self.kind, TypeKind::Near | TypeKind::Far)
    }

    /// What the TYPE operator gives.
    pub fn number(self) -> i64 {
        match self.kind {
            TypeKind::Near => -1,
            TypeKind::Far => -2,
            _ => self.size.into(),
        }
    }
}

impl Term {
    pub const ZERO: Term = Term {
        kind: TermKind::Number,
        value: Value::ZERO,
        ty: Type::NONE,
        base: None,
        index: None,
        scale: 0,
        segment: None,
        home: Frame::Own,
        symbol: None,
        width: None,
        address_width: None,
        is_bracketed: false,
        is_cast: false,
        is_short: false,
        is_placeholder: false,
        has_named_frame: false,
        is_offset: false,
        has_lost_override: false,
        is_distance: false,
    };

    #[inline]
    pub const fn number(number: i64) -> Term {
        Term { value: Value::constant(number), ..Term::ZERO }
    }

    #[inline]
    pub const fn address(value: Value, ty: Type, home: Frame) -> Term {
        Term { kind: TermKind::Address, value, ty, home, ..Term::ZERO }
    }

    /// `ds:[OFFSET v]`, which looks like memory.
    #[inline]
    pub fn is_overridden_number(&self) -> bool {
        self.segment.is_some() && self.kind == TermKind::Number
    }

    pub fn of_type(ty: Type) -> Term {
        Term { kind: TermKind::Type, ty, ..Term::number(ty.number()) }
    }

    #[inline]
    pub fn has_registers(&self) -> bool {
        self.base.is_some() || self.index.is_some()
    }

    /// The number, if that is all there is to it.
    #[inline]
    pub fn as_constant(&self) -> Option<i64> {
        self.value.as_constant().filter(|_| !self.has_registers() && !matches!(self.kind, TermKind::Register(_)))
    }

    /// Numbers have 32 bits, so 0FFFFFFFFh and -1 fit the same places.
    #[inline]
    pub fn signed_value(&self) -> Value {
        match self.value.number {
            number @ 0x8000_0000..=0xFFFF_FFFF => Value { number: number - (1 << 32), ..self.value },
            _ => self.value,
        }
    }
}
