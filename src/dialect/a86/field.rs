//! Numbers on their way into the program. One that is not known yet leaves a field open until the source has been read.

use super::jump::ShortJump;
use super::operator::unsigned;
use super::reader::Reader;
use super::symbols::defined_too_late;
use super::term::{Kind, Term};
use crate::source::Span;
use crate::value::{PlaceId, Value};

pub struct Field {
    term: Term,
    place: PlaceId,
    span: Span,
    jump: Option<ShortJump>,
}

impl Reader<'_> {
    /// An open value takes the full size of its field, whatever it turns out to be. That is A86's rule too.
    pub fn value(&mut self, term: Term, span: Span) -> Value {
        match term.unknown {
            Some(_) => self.open_field(term, span, None),
            None => Value::constant(self.stored(term.number)),
        }
    }

    pub fn open_field(&mut self, term: Term, span: Span, jump: Option<ShortJump>) -> Value {
        let place = self.program.later();
        self.fields.push(Field { term, place, span, jump });
        Value::offset_of(place)
    }

    /// The number cut to the width of the arithmetic, and negative if a field of half that width could hold it so.
    fn stored(&self, number: i128) -> i64 {
        let bits = self.arithmetic().bits();
        let number = unsigned(number, self.arithmetic()) as i64;
        let negative = number - (1 << bits);
        if negative >= -(1 << (bits / 2)) { negative } else { number }
    }

    /// A field that is not supplied has had its error.
    pub fn supply_fields(&mut self) {
        for Field { term: expected, place, span, jump } in std::mem::take(&mut self.fields) {
            let term = self.unknowns.latest(expected);
            let outcome = match term.kind {
                _ if term.unknown.is_some() || self.diagnostics.is_stopped() => continue,
                Kind::Broken => continue,
                Kind::Memory(_) if term.has_registers() && !expected.has_registers() => {
                    Err(defined_too_late(span, term.kind))
                }
                Kind::Number | Kind::Memory(_) | Kind::Far => {
                    jump.map_or(Ok(()), |jump| self.check_reach(&jump, term.number, span))
                }
                kind => Err(defined_too_late(span, kind)),
            };
            if self.diagnostics.keep(outcome).is_some() {
                let address = unsigned(term.number, self.arithmetic()) as i64;
                let number = if jump.is_some() { address } else { self.stored(term.number) };
                self.program.supply(place, Value::constant(number));
            }
        }
    }
}
