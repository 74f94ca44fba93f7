//! The operators that compute: sums, products, comparisons and logic.
//!
//! The linker can add a number to an address, and nothing more. So an address may be added to, or subtracted from
//! another in its segment; every other operator needs plain numbers.

use super::{Outcome, Term, TermKind, Type};
use crate::diagnostic::{Problem, Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::symbols::Class;
use crate::dialect::masm::syntax::{Binary, Expr, NodeId};
use crate::source::Span;
use crate::value::{Frame, Part, Value};
use crate::x86::{Register, Size};

/// A term, and where it was written.
type Side = (Term, Span);

impl Reader<'_> {
    pub(super) fn binary(&mut self, operator: Binary, left: NodeId, right: NodeId, in_brackets: bool) -> Outcome<Term> {
        let first = (self.evaluate_in(left, in_brackets)?, self.tree.span(left));
        if self.is_ideal() && operator == Binary::Add && in_brackets {
            // In Ideal mode a dot applies to the whole sum before it.
            if let Expr::Field(..) = self.tree.expr(right) {
                return self.field_of_sum(first, right);
            }
            if let Expr::Field(..) = self.tree.expr(left) {
                let problem =
                    codes::SYNTAX.at(self.tree.span(right), "in Ideal mode nothing can be added after a field");
                return Err(problem.help("put the field last: `[list+bx.x]`").into());
            }
        }
        let second = (self.evaluate_in(right, in_brackets)?, self.tree.span(right));
        self.refuse_brackets(&first)?;
        self.refuse_brackets(&second)?;
        if operator == Binary::Index && first.0.kind == TermKind::Register(Register::St0) {
            return Ok(stack_register(first.0, second)?);
        }
        if operator == Binary::Index && first.0.kind == TermKind::Type {
            self.warn_of_lost_ptr(left, right)?;
        }
        Ok(match operator {
            Binary::Add | Binary::Index => self.add(first, second)?,
            Binary::Subtract => self.subtract(first, second)?,
            _ if first.0.is_placeholder || second.0.is_placeholder => placeholder_number(first.0, second.0),
            Binary::Multiply if first.0.has_registers() => self.scaled(first, second)?,
            Binary::Multiply if second.0.has_registers() => self.scaled(second, first)?,
            _ => self.compute(operator, first, second)?,
        })
    }

    /// `byte [bx]` is how NASM gives a size. Here BYTE is the number 1, and the address is `[bx+1]`.
    #[cold]
    fn warn_of_lost_ptr(&mut self, left: NodeId, right: NodeId) -> Result<()> {
        let (Expr::Type(ty), Expr::Brackets(_)) = (self.tree.expr(left), self.tree.expr(right)) else { return Ok(()) };
        let (at, size) = (self.tree.span(left), ty.number());
        let word = self.sources.quote(at);
        let problem =
            codes::SYNTAX.at(at, format!("with no PTR, `{word}` gives no size, and adds {size} to the address"));
        let problem = problem.fix(at, format!("{word} ptr"));
        self.list_no_warning(at);
        self.tolerate(true, problem)
    }

    fn field_of_sum(&mut self, first: Side, right: NodeId) -> Outcome<Term> {
        let span = self.tree.span(right);
        match self.tree.expr(right) {
            Expr::Field(record, name) => {
                let sum = self.field_of_sum(first, record)?;
                self.field(sum, name, span)
            }
            _ => {
                let second = self.evaluate_in(right, true)?;
                let second = if second.kind == TermKind::Type { Term { ty: second.ty, ..Term::ZERO } } else { second };
                Ok(self.add(first, (second, span))?)
            }
        }
    }

    /// In Ideal mode brackets fetch what is in memory, so nothing can be done with them afterwards.
    #[inline]
    pub(super) fn refuse_brackets(&self, (term, span): &Side) -> Result<()> {
        if term.is_bracketed && self.is_ideal() {
            let problem = codes::SYNTAX.at(*span, "in Ideal mode one pair of brackets encloses the whole operand");
            return Err(problem.help("write it in the order size, segment, sum: `[byte es:table+bx]`"));
        }
        Ok(())
    }

    #[inline]
    pub(super) fn add(&self, (left, left_span): Side, (right, right_span): Side) -> Result<Term> {
        if matches!(left.kind, TermKind::Register(_)) || matches!(right.kind, TermKind::Register(_)) {
            return self.add_bare_register((left, left_span), (right, right_span));
        }
        let is_placeholder = left.is_placeholder || right.is_placeholder;
        if left.value.anchor.is_some() && right.value.anchor.is_some() && !is_placeholder {
            return Err(two_addresses(left_span.to(right_span)));
        }
        let has_type = |term: &Term| term.ty != Type::NONE && term.kind != TermKind::Type;
        // A stated type counts for more than a variable's, and that for more than a field's.
        let rank = |term: &Term| {
            has_type(term).then_some((
                term.is_cast,
                term.value.anchor.is_some() || term.symbol.is_some_and(|it| self.symbols[it].class == Class::OnStack),
            ))
        };
        let typed = if rank(&left) > rank(&right) { &left } else { &right };
        let is_address = left.kind == TermKind::Address || right.kind == TermKind::Address;
        let number = left.value.number.wrapping_add(right.value.number);
        let mut sum = Term {
            kind: if is_address { TermKind::Address } else { TermKind::Number },
            value: Value { number, anchor: left.value.anchor.or(right.value.anchor) },
            ty: if has_type(typed) { typed.ty } else { Type::NONE },
            symbol: typed.symbol,
            is_cast: typed.is_cast,
            segment: left.segment.or(right.segment),
            home: if left.home == Frame::Own { right.home } else { left.home },
            width: left.width.or(right.width),
            address_width: left.address_width.or(right.address_width),
            is_bracketed: left.is_bracketed || right.is_bracketed,
            is_short: left.is_short || right.is_short,
            is_placeholder,
            has_named_frame: left.has_named_frame || right.has_named_frame,
            is_offset: left.is_offset || right.is_offset,
            has_lost_override: left.has_lost_override || right.has_lost_override,
            is_distance: left.is_distance || right.is_distance,
            ..left
        };
        for (register, scale) in [(right.base, 0), (right.index, right.scale)] {
            if let Some(register) = register {
                self.add_register(&mut sum, register, scale, right_span)?;
            }
        }
        // TASM does this as it adds, so an override before the brackets comes too late.
        if right.is_offset && left.has_registers() {
            sum = self.recounted(sum).unwrap_or(sum);
        }
        Ok(sum)
    }

    /// Beside an address a register needs no brackets: `table+bx` is `table[bx]`.
    fn add_bare_register(&self, one: Side, other: Side) -> Result<Term> {
        let is_first = matches!(one.0.kind, TermKind::Register(_));
        let ((register, span), rest) = if is_first { (one, other) } else { (other, one) };
        if rest.0.kind == TermKind::Number && rest.0.value == Value::ZERO && !rest.0.is_bracketed {
            return Ok(register);
        } else if self.is_ideal() || !(rest.0.kind == TermKind::Address || rest.0.is_bracketed) {
            self.refuse_register(&register, span)?;
        }
        let register = (self.in_address(register), span);
        self.refuse_register(&register.0, span)?;
        self.refuse_register(&rest.0, rest.1)?;
        if is_first { self.add(register, rest) } else { self.add(rest, register) }
    }

    /// What a term is between brackets, where a register is part of an address.
    #[inline]
    pub(super) fn in_address(&self, term: Term) -> Term {
        match term.kind {
            TermKind::Register(register) if !register.is_segment() => {
                Term { kind: TermKind::Address, base: Some(register), ty: self.type_behind(register), ..Term::ZERO }
            }
            _ => term,
        }
    }

    #[inline]
    fn add_register(&self, sum: &mut Term, register: Register, scale: u8, span: Span) -> Result<()> {
        match (sum.base, sum.index) {
            (None, _) if scale == 0 => sum.base = Some(register),
            (Some(first), None)
                if scale == 0 && self.profile.last_register_is_base && register.size() == Size::Dword =>
            {
                (sum.base, sum.index) = (Some(register), Some(first));
            }
            (_, None) => (sum.index, sum.scale) = (Some(register), scale),
            _ => {
                let problem = codes::INVALID_ADDRESS.at(span, "an address has two registers at most, and one scale");
                return Err(problem.help("add the third to one of the others beforehand"));
            }
        }
        Ok(())
    }

    fn subtract(&mut self, (left, left_span): Side, (right, right_span): Side) -> Result<Term> {
        if right.value.anchor.is_none() {
            let negated = Term { value: Value::constant(right.value.number.wrapping_neg()), ty: Type::NONE, ..right };
            if right.has_registers() {
                let problem =
                    codes::INVALID_ADDRESS.at(right_span, "the processor can only add a register to an address");
                self.tolerate(self.profile.has_borland_operators, problem)?;
            }
            return self.add((left, left_span), (negated, right_span));
        }
        if left.is_placeholder || right.is_placeholder {
            return Ok(placeholder_number(left, right));
        }
        let distance = self.distance(&left, &right, left_span.to(right_span))?;
        let kind = if left.has_registers() || left.segment.is_some() { TermKind::Address } else { TermKind::Number };
        let ty = if left.is_cast { left.ty } else { Type::NONE };
        let difference = Term {
            kind,
            value: Value::constant(distance),
            ty,
            home: Frame::Own,
            symbol: None,
            is_distance: true,
            ..left
        };
        self.add((difference, left_span), (Term { base: right.base, index: right.index, ..Term::ZERO }, right_span))
    }

    fn distance(&mut self, to: &Term, from: &Term, span: Span) -> Result<i64> {
        let place =
            |term: &Term| term.value.anchor.filter(|anchor| anchor.part == Part::Offset).map(|anchor| anchor.place);
        let distance = match (place(to), place(from)) {
            (Some(one), Some(other)) if one == other => Some(to.value.number.wrapping_sub(from.value.number)),
            (Some(_), Some(_)) => self.program.distance(to.value, from.value, span),
            _ => None,
        };
        distance.ok_or_else(|| {
            let message = "an address can be subtracted only from another in its own segment";
            codes::ADDRESS_ARITHMETIC.at(span, message).help("only the linker knows how far apart two segments lie")
        })
    }

    fn scaled(&mut self, (term, span): Side, factor: Side) -> Result<Term> {
        let factor = self.constant(&factor.0, factor.1)?;
        match (term.base, term.index, term.value.as_constant(), u8::try_from(factor)) {
            (Some(_), None, Some(0), Ok(1)) if !self.profile.last_register_is_base => Ok(term),
            (Some(register), None, Some(0), Ok(scale @ 1..)) => {
                Ok(Term { base: None, index: Some(register), scale, ..term })
            }
            _ => Err(codes::INVALID_ADDRESS.at(span, "only a single register can be multiplied, by 1, 2, 4 or 8")),
        }
    }

    fn compute(&mut self, operator: Binary, (left, left_span): Side, (right, right_span): Side) -> Result<Term> {
        use Binary::*;
        let is_comparison = matches!(operator, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual);
        let (a, b) = match (left.kind, right.kind) {
            (TermKind::Register(one), TermKind::Register(other)) if is_comparison => (one as i64, other as i64),
            _ if is_comparison && left.value.anchor.is_some() && right.value.anchor.is_some() => {
                (self.distance(&left, &right, left_span.to(right_span))?, 0)
            }
            _ => (self.constant(&left, left_span)?, self.constant(&right, right_span)?),
        };
        let truth = |holds: bool| -i64::from(holds);
        let (on_bits, mask) = (self.profile.computes_on_bits, self.switches.number_mask);
        let are_types = left.kind == TermKind::Type && right.kind == TermKind::Type;
        let number = match operator {
            Equal | NotEqual if are_types && self.profile.has_microsoft_types() => {
                truth((left.ty == right.ty) == (operator == Equal))
            }
            Equal | NotEqual if on_bits => truth(((a ^ b) & mask == 0) == (operator == Equal)),
            ShiftRight if on_bits && a < 0 => shifted(a & mask, b.saturating_neg()),
            Multiply if on_bits => a.wrapping_mul(b) % (mask + 1),
            Multiply => {
                a.checked_mul(b).filter(|product| product.unsigned_abs() <= u32::MAX.into()).ok_or_else(|| {
                    codes::VALUE_OUT_OF_RANGE.at(left_span.to(right_span), "this product has more than 32 bits")
                })?
            }
            Divide | Modulo if b == 0 => return Err(codes::DIVISION_BY_ZERO.at(right_span, "this divisor is zero")),
            Divide => a.wrapping_div(b),
            // The remainder takes the sign of the quotient.
            Modulo => a.wrapping_rem(b).wrapping_mul(b.signum()),
            ShiftLeft => shifted(a, b),
            ShiftRight => shifted(a, b.saturating_neg()),
            And => a & b,
            Or => a | b,
            Xor => a ^ b,
            Equal => truth(a == b),
            NotEqual => truth(a != b),
            Less => truth(a < b),
            LessOrEqual => truth(a <= b),
            Greater => truth(a > b),
            _ => truth(a >= b),
        };
        // `ds:2*4` and `word ptr 2*4` keep what was put before the first number.
        let kind = if left.segment.is_some() { TermKind::Address } else { TermKind::Number };
        let ty = if left.is_cast { left.ty } else { Type::NONE };
        let is_distance = left.is_distance && !is_comparison;
        Ok(Term { kind, ty, is_cast: left.is_cast, segment: left.segment, is_distance, ..Term::number(number) })
    }

    pub fn constant(&mut self, term: &Term, span: Span) -> Result<i64> {
        if let Some(number) = term.as_constant() {
            return Ok(number);
        }
        self.refuse_register(term, span)?;
        let text = self.sources.quote(span);
        if term.has_registers() {
            return Err(codes::CONSTANT_NEEDED.at(span, format!("`{text}` is not known until the program runs")));
        }
        let mut problem =
            codes::CONSTANT_NEEDED.at(span, format!("`{text}` is an address, and a plain number is needed"));
        problem = match term.symbol.filter(|_| term.kind == TermKind::Address && !term.ty.is_code()) {
            Some(variable) => problem
                .label(self.symbols[variable].defined_at, "a variable has a value only when the program runs")
                .help("for a number that the assembler can compute with, use EQU"),
            None => problem.help("the difference of two labels in one segment is a plain number"),
        };
        let is_offset =
            term.kind == TermKind::Number && term.value.anchor.is_some_and(|anchor| anchor.part == Part::Offset);
        match self.program.offset_as_number(term.value, span).filter(|_| is_offset && self.profile.forgives_sizes) {
            Some(offset) => self.tolerate(true, problem).map(|()| offset),
            None => Err(problem),
        }
    }

    #[inline]
    pub(super) fn refuse_register(&self, term: &Term, span: Span) -> Result<()> {
        let TermKind::Register(register) = term.kind else { return Ok(()) };
        let message = format!("the assembler cannot compute with {}", register.name().to_uppercase());
        let (problem, dot) = (codes::BAD_EXPRESSION.at(span, message), Span::new(span.end, span.end + 1));
        Err(match self.sources.text(Span::new(span.end, self.sources.region(span).0.end)) {
            [b'.', ..] => problem.help("operands are parted by a comma, and this is a full stop").fix(dot, ","),
            _ => problem
                .help("a register can be part of an address, between brackets; any other sum needs an instruction"),
        })
    }
}

#[cold]
fn two_addresses(span: Span) -> Problem {
    let problem = codes::ADDRESS_ARITHMETIC.at(span, "two addresses cannot be added");
    problem
        .help("to add what two variables hold, MOV one into a register and ADD the other; to index, use BX, SI or DI")
}

/// `ST(2)`, given `ST` and the depth.
fn stack_register(top: Term, (depth, span): Side) -> Result<Term> {
    let depth = if depth.is_placeholder { Some(1) } else { depth.as_constant() };
    let register = depth.and_then(|depth| Register::st(u8::try_from(depth).ok()?));
    let problem = || codes::VALUE_OUT_OF_RANGE.at(span, "the coprocessor's registers are ST(0) to ST(7)");
    Ok(Term { kind: TermKind::Register(register.ok_or_else(problem)?), ..top })
}

/// Arithmetic on a name that is not defined yet shows that it is no variable.
pub(super) fn placeholder_number(left: Term, right: Term) -> Term {
    let kind = if left.has_registers() || right.has_registers() { TermKind::Address } else { TermKind::Number };
    let value = if left.is_placeholder { left.value } else { right.value };
    Term { kind, value, base: left.base.or(right.base), is_placeholder: true, ..Term::ZERO }
}

/// Shifts left, or right by a negative count, within 32 bits and a sign.
fn shifted(number: i64, count: i64) -> i64 {
    match count {
        32.. => 0,
        0.. if number < 0 => i64::from((number as i32) << count),
        0.. => (number << count) & 0xFFFF_FFFF,
        _ => number >> count.unsigned_abs().min(63),
    }
}
