//! The operators, and what each makes of its terms.
//!
//! A86 reckons in 16 bits and A386 in 32, without a sign. A literal or a product that is wider than that keeps its
//! width through `+ - * /`, so that `DD 300*300` comes out right.

use rustc_apfloat::Float;
use rustc_apfloat::ieee::X87DoubleExtended;

use super::term::{Address, Kind, Term};
use super::terminals::Terminal;
use crate::diagnostic::{Problem, Result, codes};
use crate::source::Span;
use crate::x86::{Register, Size, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Offset,
    Seg,
    Type,
    Def,
    Ref,
    High,
    Low,
    Bit,
    Multiply,
    Divide,
    Mod,
    Shl,
    Shr,
    Add,
    Subtract,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    /// `=`: equal but for letter case.
    Alike,
    Not,
    /// `!`
    IsFalse,
    And,
    Or,
    Xor,
    By,
    Even,
    Else,
    /// `segment:offset`
    Pointer,
    /// Brackets, or a size letter.
    Memory(Option<Size>),
    /// Fails unless two definitions of one name agree.
    Same,
}

impl Operator {
    /// AND and the others that are instructions too are found among the mnemonics.
    pub fn named(lower_case: &str) -> Option<Operator> {
        use Operator::*;
        let words = [Offset, Seg, Type, Def, Ref, High, Low, Bit, Mod, Eq, Ne, Lt, Le, Gt, Ge, By, Even, Else];
        words.into_iter().find(|operator| operator.name().eq_ignore_ascii_case(lower_case))
    }

    fn name(self) -> &'static str {
        use Operator::*;
        match self {
            Offset => "OFFSET",
            Seg => "SEG",
            Type => "TYPE",
            Def => "DEF",
            Ref => "REF",
            High => "HIGH",
            Low => "LOW",
            Bit => "BIT",
            Multiply => "*",
            Divide => "/",
            Mod => "MOD",
            Shl => "SHL",
            Shr => "SHR",
            Add => "+",
            Subtract => "-",
            Eq | Same => "EQ",
            Ne => "NE",
            Lt => "LT",
            Le => "LE",
            Gt => "GT",
            Ge => "GE",
            Alike => "=",
            Not => "NOT",
            IsFalse => "!",
            And => "AND",
            Or => "OR",
            Xor => "XOR",
            By => "BY",
            Even => "EVEN",
            Else => "ELSE",
            Pointer => ":",
            Memory(_) => "[ ]",
        }
    }

    /// Its rank, as the grammar knows it.
    pub fn terminal(self) -> Terminal {
        use Operator::*;
        match self {
            Offset | Seg | Type | Def | Ref | High | Low | Bit => Terminal::Selector(self),
            Multiply | Divide | Mod | Shl | Shr => Terminal::Product(self),
            Add | Subtract => Terminal::Sign(self),
            Eq | Ne | Lt | Le | Gt | Ge | Alike => Terminal::Comparison(self),
            Not | IsFalse => Terminal::Negation(self),
            And => Terminal::Conjunction(self),
            Or | Xor => Terminal::Disjunction(self),
            By | Even => Terminal::Join(self),
            Else => Terminal::Else,
            Pointer | Memory(_) | Same => Terminal::Misplaced,
        }
    }

    pub fn compares(self) -> bool {
        matches!(self.terminal(), Terminal::Comparison(_))
    }

    /// Whether a comparison is true of two things in this order.
    pub fn holds(self, order: std::cmp::Ordering) -> bool {
        match self {
            Operator::Ne => order.is_ne(),
            Operator::Lt => order.is_lt(),
            Operator::Le => order.is_le(),
            Operator::Gt => order.is_gt(),
            Operator::Ge => order.is_ge(),
            _ => order.is_eq(),
        }
    }
}

/// One use of an operator. One that takes a single term has nothing on its left.
#[derive(Clone, Copy)]
pub struct Operation {
    pub operator: Operator,
    pub left: Term,
    pub right: Term,
    pub span: Span,
}

/// The lowest 16 or 32 bits.
pub fn unsigned(number: i128, width: Width) -> i128 {
    number & ((1 << width.bits()) - 1)
}

/// As [`unsigned`], unless the number is one of the wide ones.
pub fn unsigned_if_narrow(number: i128, width: Width) -> i128 {
    if is_narrow(number, width) { unsigned(number, width) } else { number }
}

fn is_narrow(number: i128, width: Width) -> bool {
    matches!(number >> width.bits(), 0 | -1)
}

pub fn truth(is_true: bool, width: Width) -> Term {
    Term::number(unsigned(-i128::from(is_true), width))
}

pub fn real_of(term: Term) -> X87DoubleExtended {
    match term.kind {
        Kind::Real => X87DoubleExtended::from_bits(term.number as u128),
        _ => X87DoubleExtended::from_i128(term.number).value,
    }
}

impl Operation {
    pub fn result(&self, width: Width) -> Result<Term> {
        use Operator::*;
        let Operation { operator, left, right, .. } = *self;
        match (operator, left.kind, right.kind) {
            (_, Kind::Broken, _) | (_, _, Kind::Broken) => Ok(Term::BROKEN),
            (Add | Else, Kind::Nothing, _) => Ok(right),
            (Add, _, Kind::Nothing) | (Else, ..) => Ok(left),
            (Same, ..) if left == right => Ok(left),
            (Same, ..) => {
                Err(codes::DUPLICATE_SYMBOL.at(self.span, "this name is already defined, with another value"))
            }
            (Add | Subtract | Multiply | Divide, Kind::Real, Kind::Real | Kind::Number)
            | (Add | Subtract | Multiply | Divide, Kind::Number | Kind::Nothing, Kind::Real) => self.real(),
            (Offset | Seg | Type | High | Low | Memory(_), ..) => self.selection(width),
            (Add, ..) => self.sum(width),
            (Subtract, ..) => self.difference(width),
            (Multiply, Kind::Memory(address), Kind::Number) => self.scaled(left, address, right.number),
            (Multiply, Kind::Number, Kind::Memory(address)) => self.scaled(right, address, left.number),
            (Pointer, Kind::Number, Kind::Number) => {
                Ok(Term { paragraph: Some(left.number as u16), ..right.as_kind(Kind::Far) })
            }
            _ if operator.compares() => self.comparison(width),
            (Not | Bit, _, Kind::Number) | (_, Kind::Number, Kind::Number) => self.arithmetic(width).map(Term::number),
            _ => Err(self.needs_numbers()),
        }
    }

    /// The kind that the result is taken to have, while one of the terms is not yet known.
    pub fn provisional_result(&self, width: Width) -> Result<Term> {
        use Operator::*;
        let Operation { operator, left, right, .. } = *self;
        let kind = match (operator, left.address().or(right.address())) {
            (Offset | Type | High | Low | Memory(_), _) => return self.result(width),
            (Add, _) => self.result(width)?.kind,
            (Subtract, _) if right.has_registers() => self.result(width)?.kind,
            (Multiply, Some(address)) if address.has_registers() => return Err(self.needs_numbers()),
            (Subtract, Some(address)) if left.kind == Kind::Number => {
                Kind::Memory(Address { is_distance: true, ..address })
            }
            (_, Some(address)) => Kind::Memory(address),
            (_, None) => Kind::Number,
        };
        Ok(Term::of(match kind {
            Kind::Memory(address) => Kind::Memory(Address { size_yields: true, ..address }),
            other => other,
        }))
    }

    fn selection(&self, width: Width) -> Result<Term> {
        let term = self.right;
        let byte_at = |address, offset| {
            let kind = Kind::Memory(Address { size: Some(Size::Byte), size_yields: false, ..address });
            Term { kind, number: term.number + offset, ..term }
        };
        Ok(match (self.operator, term.kind) {
            (Operator::Offset, Kind::Number | Kind::Memory(_) | Kind::Far | Kind::Segment | Kind::Structure) => {
                Term::number(term.number)
            }
            (Operator::Seg, _) => term.paragraph.map_or(Term::of(Kind::Segment), Term::number),
            (Operator::Type, Kind::Structure) => Term::number(term.number),
            (Operator::Type, _) => Term::number(term.size().map_or(0, Size::bytes)),
            (Operator::High, Kind::Memory(address)) => byte_at(address, 1),
            (Operator::Low, Kind::Memory(address)) => byte_at(address, 0),
            (Operator::High, Kind::Number) => Term::number(unsigned(term.number, width) >> 8 & 0xFF),
            (Operator::Low, Kind::Number) => Term::number(term.number & 0xFF),
            (Operator::Memory(size), _) => {
                let address = self.as_address(term)?;
                let size_yields = address.size_yields && size.is_none();
                term.as_kind(Kind::Memory(Address { size: size.or(address.size), size_yields, ..address }))
            }
            _ => return Err(self.needs_numbers()),
        })
    }

    fn as_address(&self, term: Term) -> Result<Address> {
        match term.kind {
            Kind::Memory(address) => Ok(address),
            Kind::Register(register) => Ok(Address { base: Some(register), ..Address::default() }),
            Kind::Far if term.paragraph.is_some() => Err(self.needs_numbers()),
            Kind::Nothing | Kind::Number | Kind::Far => Ok(Address::default()),
            _ => Err(self.needs_numbers()),
        }
    }

    fn sum(&self, width: Width) -> Result<Term> {
        let Operation { left, right, .. } = *self;
        let kind = match (left.kind, right.kind) {
            (Kind::Memory(_), _) | (_, Kind::Memory(_)) => {
                Kind::Memory(self.joined(self.as_address(left)?, self.as_address(right)?)?)
            }
            (kind @ (Kind::Number | Kind::Far), Kind::Number) | (Kind::Number, kind @ Kind::Far) => kind,
            _ => return Err(self.needs_numbers()),
        };
        let mut number = left.number.wrapping_add(right.number);
        if number > 0 && is_narrow(left.number, width) && is_narrow(right.number, width) {
            number = unsigned(number, width);
        }
        Ok(Term { kind, number, unknown: None, paragraph: left.paragraph.or(right.paragraph) })
    }

    fn joined(&self, left: Address, right: Address) -> Result<Address> {
        let mut address = Address { base: None, index: None, ..if left.size.is_some() { left } else { right } };
        let scaled = left.index.into_iter().chain(right.index);
        let plain = left.base.into_iter().chain(right.base);
        let mut is_crowded = false;
        for (register, scale) in scaled {
            match address.index {
                None => address.index = Some((register, scale)),
                Some(_) => is_crowded = true,
            }
        }
        for register in plain {
            match (address.base, address.index) {
                (None, _) => address.base = Some(register),
                (_, None) => address.index = Some((register, 1)),
                _ => is_crowded = true,
            }
        }
        if is_crowded {
            return Err(
                codes::INVALID_ADDRESS.at(self.span, "an address holds one base register and one index at most")
            );
        }
        Ok(address)
    }

    fn difference(&self, width: Width) -> Result<Term> {
        let Operation { left, right, .. } = *self;
        let registers = |term: Term| term.address().map(|address| (address.base, address.index));
        let kind = match (left.kind, right.kind) {
            _ if right.has_registers() && registers(left) == registers(right) => Kind::Number,
            _ if right.has_registers() => {
                let problem = codes::INVALID_ADDRESS.at(self.span, "a register cannot be subtracted in an address");
                return Err(problem.help("the processor only adds: NEG the register first"));
            }
            (Kind::Nothing | Kind::Far, Kind::Number | Kind::Memory(_) | Kind::Far) => Kind::Number,
            (kind @ (Kind::Number | Kind::Memory(_)), Kind::Number | Kind::Memory(_) | Kind::Far) => kind,
            _ => return Err(self.needs_numbers()),
        };
        let mut number = left.number.wrapping_sub(right.number);
        if number > 0 && is_narrow(left.number, width) && is_narrow(right.number, width) {
            number = unsigned(number, width);
        }
        Ok(Term { kind, number, ..left })
    }

    fn scaled(&self, term: Term, address: Address, factor: i128) -> Result<Term> {
        let (register, scale): (Register, u8) = match (address.base, address.index) {
            (Some(register), None) => (register, 1),
            (None, Some(index)) => index,
            _ => return Err(self.needs_numbers()),
        };
        // The encoder refuses a scale of 0, as it does any other that the processor lacks.
        let scale = u8::try_from(factor.saturating_mul(scale.into())).unwrap_or(0);
        let kind = Kind::Memory(Address { base: None, index: Some((register, scale)), ..address });
        Ok(Term { kind, number: term.number.wrapping_mul(factor), ..term })
    }

    fn comparison(&self, width: Width) -> Result<Term> {
        let Operation { operator, left, right, .. } = *self;
        let ignored_bits = if operator == Operator::Alike { 0x2020_2020 } else { 0 };
        let value = |term: Term| unsigned_if_narrow(term.number, width) | ignored_bits;
        let order = match (left.kind, right.kind) {
            (Kind::Number, Kind::Number) | (Kind::Memory(_), Kind::Memory(_)) => value(left).cmp(&value(right)),
            (Kind::Register(left), Kind::Register(right)) => left.cmp(&right),
            (Kind::Text, Kind::Number) => std::cmp::Ordering::Greater,
            (Kind::Number, Kind::Text) => std::cmp::Ordering::Less,
            (left, right) => {
                let message = format!("`{}` cannot compare {} with {}", operator.name(), left.noun(), right.noun());
                return Err(codes::BAD_EXPRESSION.at(self.span, message));
            }
        };
        Ok(truth(operator.holds(order), width))
    }

    fn arithmetic(&self, width: Width) -> Result<i128> {
        let (left, right) = (unsigned_if_narrow(self.left.number, width), unsigned_if_narrow(self.right.number, width));
        let by_zero = || codes::DIVISION_BY_ZERO.at(self.span, "this divides by zero");
        let width = if is_narrow(left, width) && is_narrow(right, width) { width } else { Width::Bits32 };
        // The shift is done by the processor, which looks at five bits of the count.
        let count = (right & 31) as u32;
        Ok(match self.operator {
            Operator::Multiply => self.left.number.checked_mul(self.right.number).ok_or_else(|| {
                codes::VALUE_OUT_OF_RANGE.at(self.span, "this product is larger than anything that can be stored")
            })?,
            Operator::Divide => left.checked_div(right).ok_or_else(by_zero)?,
            Operator::Mod => left.checked_rem(right).ok_or_else(by_zero)?,
            Operator::Even => (left as u32).checked_next_multiple_of(right as u32).map_or(left, i128::from),
            Operator::Shl => unsigned(left << count, width),
            Operator::Bit if right > 255 => return Err(codes::VALUE_OUT_OF_RANGE.at(self.span, "there is no such bit")),
            Operator::Bit => unsigned(1 << count, width),
            Operator::Shr => left >> count,
            Operator::Not => unsigned(!right, width),
            Operator::And => left & right,
            Operator::Or => left | right,
            Operator::Xor => left ^ right,
            Operator::By => (left & 0xFF) << 8 | right & 0xFF,
            _ => return Err(self.needs_numbers()),
        })
    }

    fn real(&self) -> Result<Term> {
        let (left, right) = (real_of(self.left), real_of(self.right));
        let result = match self.operator {
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            _ if right.is_zero() => return Err(codes::DIVISION_BY_ZERO.at(self.span, "this divides by zero")),
            _ => left / right,
        };
        if !result.value.is_finite() {
            return Err(codes::VALUE_OUT_OF_RANGE.at(self.span, "this is too large for the coprocessor"));
        }
        Ok(Term { number: result.value.to_bits() as i128, ..Term::of(Kind::Real) })
    }

    #[cold]
    fn needs_numbers(&self) -> Problem {
        let kinds = [self.left.kind, self.right.kind];
        let is_plain = |kind: &Kind| matches!(kind, Kind::Number | Kind::Nothing);
        let is_memory = |kind: &Kind| matches!(kind, Kind::Memory(_));
        let worst = kinds.iter().filter(|kind| !is_plain(kind)).min_by_key(|kind| is_memory(kind));
        let culprit = worst.copied().unwrap_or(Kind::Nothing);
        let message = format!("`{}` cannot be applied to {}", self.operator.name(), culprit.noun());
        let problem = codes::BAD_EXPRESSION.at(self.span, message);
        match culprit {
            _ if self.operator == Operator::Pointer => problem.help(
                "an override names a segment register, as in `ES:[BX]`; a far address is two numbers, as in `0FFFF:0`",
            ),
            Kind::Register(_) => problem
                .help("a register is added only in an address, as in `[BX+2]`; and operands have a comma between them"),
            Kind::Memory(address) if !address.has_registers() => {
                problem.help("the assembler does not know what a variable holds; OFFSET before it gives its address")
            }
            Kind::Text => problem.help("only DB stores a long string, with a comma between it and the next item"),
            Kind::Structure => problem.help("TYPE before it gives its length"),
            _ => problem,
        }
    }
}
