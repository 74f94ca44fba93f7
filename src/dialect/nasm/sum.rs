//! What an expression comes to: a number, plus multiples of registers and of addresses.
//!
//! NASM does algebra. `[2*(ebx+3)+esi]` is 6 plus two EBX plus one ESI, and in `510-$+$$` the two addresses cancel. Only
//! adding, subtracting and multiplying by a number keep that form; every other operator needs plain numbers.

use arrayvec::ArrayVec;

use super::syntax::{Binary, Unary};
use crate::value::{PlaceId, Value};
use crate::x86::Register;

#[derive(Clone, Debug, Default)]
pub struct Sum {
    pub number: i64,
    /// In the order in which they were written. None has a weight of zero.
    pub terms: ArrayVec<Term, 4>,
    /// Whether a name that has no value yet plays a part, as a term or in a way that the terms cannot show.
    pub knowledge: Knowledge,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Knowledge {
    #[default]
    Whole,
    StandIn,
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub base: Base,
    pub weight: i16,
    /// `eax*1` asks for an index, where `eax` would be a base.
    pub is_scaled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Register(Register),
    Place(PlaceId),
}

impl Sum {
    #[inline]
    pub fn constant(number: i64) -> Sum {
        Sum { number, ..Sum::default() }
    }

    pub fn unknown() -> Sum {
        Sum { knowledge: Knowledge::Unknown, ..Sum::default() }
    }

    #[inline]
    pub fn of(base: Base, number: i64) -> Sum {
        let mut sum = Sum::constant(number);
        sum.terms.push(Term { base, weight: 1, is_scaled: false });
        sum
    }

    #[inline]
    pub fn from_value(value: Value) -> Sum {
        value.anchor.map_or(Sum::constant(value.number), |anchor| Sum::of(Base::Place(anchor.place), value.number))
    }

    #[inline]
    pub fn as_constant(&self) -> Option<i64> {
        (self.terms.is_empty() && self.is_known()).then_some(self.number)
    }

    #[inline]
    pub fn is_known(&self) -> bool {
        self.knowledge == Knowledge::Whole
    }

    pub fn register(&self) -> Option<Register> {
        self.terms.iter().find_map(|term| if let Base::Register(register) = term.base { Some(register) } else { None })
    }

    /// The registers still tell the form of the instruction.
    #[cold]
    fn forget_places(&mut self) {
        self.terms.retain(|term| matches!(term.base, Base::Register(_)));
        self.knowledge = Knowledge::Unknown;
    }

    /// Fails if a weight grows absurdly large.
    #[inline]
    pub fn scale(&mut self, factor: i64) -> Option<()> {
        self.number = self.number.wrapping_mul(factor);
        if factor == 0 {
            self.terms.clear();
        }
        for term in &mut self.terms {
            (term.weight, term.is_scaled) = (term.weight.checked_mul(factor.try_into().ok()?)?, true);
        }
        Some(())
    }

    /// `distance` measures from one address to another, where they lie in one section. Fails if there are too many terms.
    #[inline]
    pub fn add(&mut self, other: &Sum, mut distance: impl FnMut(PlaceId, PlaceId) -> Option<i64>) -> Option<()> {
        self.number = self.number.wrapping_add(other.number);
        self.knowledge = self.knowledge.max(other.knowledge);
        for term in &other.terms {
            let like = self.terms.iter().enumerate().find_map(|(index, own)| match (own.base, term.base) {
                (own, added) if own == added => Some((index, 0)),
                (Base::Place(from), Base::Place(to)) => Some((index, distance(from, to)?)),
                _ => None,
            });
            let Some((index, further)) = like else {
                if self.terms.is_full() && !self.is_known() {
                    self.forget_places();
                }
                self.terms.try_push(*term).ok()?;
                continue;
            };
            self.number = self.number.wrapping_add(further.wrapping_mul(term.weight.into()));
            match self.terms[index].weight.checked_add(term.weight)? {
                0 => _ = self.terms.remove(index),
                weight => self.terms[index] = Term { weight, is_scaled: false, ..self.terms[index] },
            }
        }
        Some(())
    }
}

impl Unary {
    pub fn of(self, number: i64) -> i64 {
        match self {
            Unary::Plus | Unary::BitsOfReal(_) => number,
            Unary::Negate => number.wrapping_neg(),
            Unary::Complement => !number,
            Unary::Not => (number == 0).into(),
            Unary::LogarithmDown => (number as u64).checked_ilog2().unwrap_or(0).into(),
            Unary::LogarithmUp => (number as u64).saturating_sub(1).checked_ilog2().map_or(0, |log| log + 1).into(),
        }
    }
}

impl Binary {
    pub fn is_comparison(self) -> bool {
        use Binary::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Order)
    }

    /// There is no answer to a division by zero.
    #[inline]
    pub fn of(self, left: i64, right: i64) -> Option<i64> {
        // NASM compares by the sign of the difference, even where that overflows.
        let difference = left.wrapping_sub(right);
        Some(match self {
            Binary::Add => left.wrapping_add(right),
            Binary::Subtract => difference,
            Binary::Multiply => left.wrapping_mul(right),
            Binary::Divide => (left as u64).checked_div(right as u64)? as i64,
            Binary::Remainder => (left as u64).checked_rem(right as u64)? as i64,
            Binary::SignedDivide | Binary::SignedRemainder if right == 0 => return None,
            Binary::SignedDivide => left.wrapping_div(right),
            Binary::SignedRemainder => left.wrapping_rem(right),
            Binary::ShiftLeft => left.wrapping_shl(right as u32),
            Binary::ShiftRight => (left as u64).wrapping_shr(right as u32) as i64,
            Binary::SignedShiftRight => left.wrapping_shr(right as u32),
            Binary::And => left & right,
            Binary::Xor => left ^ right,
            Binary::Or => left | right,
            Binary::Both => (left != 0 && right != 0).into(),
            Binary::OneOf => ((left != 0) != (right != 0)).into(),
            Binary::Either => (left != 0 || right != 0).into(),
            Binary::Equal => (difference == 0).into(),
            Binary::NotEqual => (difference != 0).into(),
            Binary::Less => (difference < 0).into(),
            Binary::LessOrEqual => (difference <= 0).into(),
            Binary::Greater => (difference > 0).into(),
            Binary::GreaterOrEqual => (difference >= 0).into(),
            // The manual promises -1 for "less", and NASM 2.16 gives 0.
            Binary::Order => (difference > 0).into(),
        })
    }
}
