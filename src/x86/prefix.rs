//! Prefixes: single bytes before the opcode that change how the instruction runs.

use super::{Register, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Lock,
    /// REP, REPE and REPZ are one byte.
    Rep,
    Repne,
    Segment(Register),
    /// Asks for operands of this width. It becomes a byte only where the segment has the other width.
    OperandSize(Width),
    /// Asks for addresses of this width, likewise.
    AddressSize(Width),
}

/// The processor takes prefixes in any order, so each assembler has its own order of these kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrefixKind {
    Repeat,
    Lock,
    Segment,
    OperandSize,
    AddressSize,
}

impl Prefix {
    pub fn byte(self) -> u8 {
        match self {
            Prefix::Lock => 0xF0,
            Prefix::Repne => 0xF2,
            Prefix::Rep => 0xF3,
            Prefix::Segment(Register::Fs) => 0x64,
            Prefix::Segment(Register::Gs) => 0x65,
            // The 8086's four are 001 rr 110.
            Prefix::Segment(register) => 0x26 | register.number() << 3,
            Prefix::OperandSize(_) => 0x66,
            Prefix::AddressSize(_) => 0x67,
        }
    }

    pub fn kind(self) -> PrefixKind {
        match self {
            Prefix::Lock => PrefixKind::Lock,
            Prefix::Rep | Prefix::Repne => PrefixKind::Repeat,
            Prefix::Segment(_) => PrefixKind::Segment,
            Prefix::OperandSize(_) => PrefixKind::OperandSize,
            Prefix::AddressSize(_) => PrefixKind::AddressSize,
        }
    }
}

/// A short list of prefixes, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prefixes {
    len: u8,
    list: [Prefix; Prefixes::MOST_WRITTEN + Prefixes::MOST_IMPLIED],
}

impl Default for Prefixes {
    #[inline]
    fn default() -> Prefixes {
        Prefixes { len: 0, list: [Prefix::Lock; Prefixes::MOST_WRITTEN + Prefixes::MOST_IMPLIED] }
    }
}

impl Prefixes {
    const MOST_WRITTEN: usize = 5;
    /// Operands can call for a segment, an operand size and an address size.
    const MOST_IMPLIED: usize = 3;

    /// Adds a prefix from the source. Returns false if the list is full.
    pub fn push(&mut self, prefix: Prefix) -> bool {
        let has_room = self.len() < Prefixes::MOST_WRITTEN;
        if has_room {
            self.add(prefix);
        }
        has_room
    }

    pub(super) fn add(&mut self, prefix: Prefix) {
        self.list[usize::from(self.len)] = prefix;
        self.len += 1;
    }

    #[inline]
    pub fn len(&self) -> usize {
        usize::from(self.len)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Prefix> + '_ {
        self.list[..self.len()].iter().copied()
    }

    /// Puts the prefixes from position `first` on in the order of their kinds.
    pub(super) fn sort_from(&mut self, first: usize, order: &[PrefixKind]) {
        let len = self.len();
        self.list[first..len].sort_by_key(|prefix| order.iter().position(|&kind| kind == prefix.kind()));
    }
}
