//! DB, DW, DD, DQ, DT and DP. In the code they store their items; elsewhere they only count them.

use rustc_apfloat::ieee::{Double, Single};
use rustc_apfloat::{Float, FloatConvert};

use super::evaluate::Operand;
use super::operator::{Operator, real_of, unsigned};
use super::reader::Reader;
use super::term::{Kind, Term};
use super::tree::{Id, Item, Named, Node};
use crate::diagnostic::{Problem, Result, codes};
use crate::program::Datum;
use crate::source::Span;
use crate::value::Value;
use crate::x86::Size;

impl Reader<'_> {
    pub fn data(&mut self, name: Option<Named>, size: Size, items: &[Item]) -> Result<()> {
        if let Some(name) = name {
            let outcome = self.define_variable(name, size);
            self.report(outcome);
        }
        let items = self.items(items, size, 0)?;
        if self.location.is_in_code() {
            return self.program.data(items, self.statement);
        }
        let length = Datum::size_of(&items);
        if length > 1 << self.arithmetic().bits() {
            self.program.check_limits(length, 0, self.statement)?;
            return Err(codes::SEGMENT_TOO_LARGE.at(self.statement, format!("{length} bytes do not fit in a segment")));
        }
        self.warn_of_dropped_values(&items);
        self.move_counter(Operator::Add, length.into())
    }

    /// `offset` is that of the first item from the start of the statement.
    fn items(&mut self, items: &[Item], size: Size, mut offset: u64) -> Result<Vec<Datum>> {
        if self.frames.len() > 1 {
            // The record keeps every item, at a far greater cost than its text.
            self.charge(0, items.len() * size_of::<Datum>() / 2, self.statement)?;
        }
        let mut data = Vec::with_capacity(items.len());
        for item in items {
            let datum = match *item {
                Item::Value(id) => self.datum(id, size, offset)?,
                Item::Dup(count, ref items) => {
                    let operand = self.data_operand(count, offset)?;
                    let count = self.constant_of(&operand, "the count before DUP")?;
                    if count < 0 {
                        let message = format!("the count before DUP is {count}, which is less than none");
                        return Err(codes::VALUE_OUT_OF_RANGE.at(operand.span, message));
                    }
                    Datum::Dup { count: count.try_into().unwrap_or(u64::MAX), items: self.items(items, size, offset)? }
                }
            };
            offset = offset.saturating_add(Datum::size_of(std::slice::from_ref(&datum)));
            data.push(datum);
        }
        Ok(data)
    }

    fn datum(&mut self, id: Id, size: Size, offset: u64) -> Result<Datum> {
        if let ((Node::String, span), Size::Byte) = (self.tree.bare(id), size) {
            return Ok(Datum::Bytes(self.string(span)));
        }
        let operand = self.data_operand(id, offset)?;
        let Operand { term, span, .. } = operand;
        let number = |number| Datum::Number { value: Value::constant(number), size, span };
        match term.kind {
            Kind::Broken => Ok(number(0)),
            _ if !self.location.is_in_code() => Ok(number(i64::from(term.constant() != Some(0)))),
            _ if self.needed_override(&operand).is_some() => {
                Err(codes::BAD_EXPRESSION.at(span, "data cannot have a segment override"))
            }
            Kind::Real => real_bits(term, size, span).map(|bits| Datum::Wide { bits, size }),
            Kind::Number | Kind::Memory(_) | Kind::Far if !term.has_registers() => self.integer(&operand, size),
            kind => Err(not_storable(kind, size, span)),
        }
    }

    fn integer(&mut self, operand: &Operand, size: Size) -> Result<Datum> {
        let Operand { term, span, .. } = *operand;
        let width = self.arithmetic();
        if let (Kind::Far, Some(paragraph), true) = (term.kind, term.paragraph, size > Size::Word) {
            let offset_size = if size == Size::Fword { Size::Dword } else { Size::Word };
            return self.padded(operand, offset_size, paragraph, size);
        }
        if size > width.size() && term.unknown.is_some() && operand.marks.has_operator {
            return self.padded(operand, width.size(), 0, size);
        }
        if size > width.size() {
            self.require_known(term, span, &format!("the value of a {}", size.noun()))?;
            return Ok(match i64::try_from(term.number) {
                Ok(number) if size < Size::Tbyte => Datum::Number { value: Value::constant(number), size, span },
                _ => Datum::Wide { bits: term.number as u128, size },
            });
        }
        let value = self.value(term, span);
        if value.as_constant().is_some_and(|number| !size.holds(number)) {
            let message = format!("{} does not fit in a {}", unsigned(term.number, width), size.noun());
            let problem = codes::VALUE_OUT_OF_RANGE.at(span, message);
            return Err(self.with_note_on_hex(problem.help("DW stores a word, and DD a doubleword"), span));
        }
        Ok(Datum::Number { value, size, span })
    }

    /// An item of `size` whose low part is the operand's number, and whose next word is `high`.
    fn padded(&mut self, operand: &Operand, low_size: Size, high: u16, size: Size) -> Result<Datum> {
        let low = self.integer(&Operand::new(operand.term.as_kind(Kind::Number), operand.span), low_size)?;
        let rest = Datum::Bytes(u64::from(high).to_le_bytes()[..size as usize - low_size as usize].to_vec());
        Ok(Datum::Dup { count: 1, items: vec![low, rest] })
    }

    /// Programs written for other assemblers keep their messages in DATA SEGMENT, where A86 throws them away.
    fn warn_of_dropped_values(&mut self, items: &[Datum]) {
        let Some(opened_at) = self.location.open_data_segment() else { return };
        if has_value(items) && !std::mem::replace(&mut self.has_dropped_values, true) {
            let problem = codes::DATA_NOT_STORED.at(self.statement, "these values are not stored in the program");
            self.diagnostics.push(
                problem
                    .label(opened_at, "in A86 this only names the memory after the program")
                    .help("put data that has a value among the code, after the last instruction"),
            );
        }
    }
}

fn has_value(items: &[Datum]) -> bool {
    items.iter().any(|item| match item {
        Datum::Dup { items, .. } => has_value(items),
        Datum::Number { value, .. } => value.number != 0,
        _ => true,
    })
}

fn real_bits(term: Term, size: Size, span: Span) -> Result<u128> {
    fn narrowed<F: Float>(term: Term) -> Option<u128>
    where
        rustc_apfloat::ieee::X87DoubleExtended: FloatConvert<F>,
    {
        let real: F = real_of(term).convert(&mut false).value;
        real.is_finite().then(|| real.to_bits())
    }
    let bits = match size {
        Size::Dword => narrowed::<Single>(term),
        Size::Qword => narrowed::<Double>(term),
        Size::Tbyte => Some(term.number as u128),
        _ => return Err(not_storable(Kind::Real, size, span)),
    };
    bits.ok_or_else(|| codes::VALUE_OUT_OF_RANGE.at(span, format!("this is too large for a {}", size.noun())))
}

fn not_storable(kind: Kind, size: Size, span: Span) -> Problem {
    let problem = codes::BAD_EXPRESSION.at(span, format!("{} cannot be stored in a {}", kind.noun(), size.noun()));
    match kind {
        Kind::Real => problem.help("DD, DQ and DT store floating-point numbers"),
        Kind::Text => problem.help("only DB stores a long string, and only where the string is written out"),
        Kind::Segment => problem.help("a .COM does not know its segment until it runs: copy it from CS"),
        _ => problem,
    }
}
