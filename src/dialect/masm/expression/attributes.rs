//! The operators that ask about an operand, or change how it is seen: TYPE, SIZE, PTR, the dot and their kin.

use super::arithmetic::placeholder_number;
use super::{Foresight, Halt, Outcome, Term, TermKind, Type, TypeKind};
use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::symbols::{Class, Extent};
use crate::dialect::masm::syntax::{Expr, NodeId, Unary};
use crate::lex::Name;
use crate::source::Span;
use crate::value::{Part, Value};
use crate::x86::{Register, Width};

impl Reader<'_> {
    pub(super) fn unary(&mut self, operator: Unary, operand: NodeId, span: Span, in_brackets: bool) -> Outcome<Term> {
        if operator == Unary::Attributes {
            let mask = if self.sources.text(span).starts_with(b".") { 0xFF } else { 0xFFFF };
            return Ok(Term::number(self.attributes(operand) & mask));
        }
        let (term, at) = (self.evaluate_in(operand, in_brackets)?, self.tree.span(operand));
        let changed_to = |number| Term { is_distance: term.is_distance, ..Term::number(number) };
        Ok(match operator {
            Unary::Short => Term { is_short: true, ..term },
            Unary::Small => Term { width: Some(Width::Bits16), ..term },
            Unary::Large => Term { width: Some(Width::Bits32), ..term },
            _ if term.is_placeholder => placeholder_number(term, Term::ZERO),
            Unary::Negate => Term { is_bracketed: term.is_bracketed, ..self.negated(term, at)? },
            Unary::Not => changed_to(match self.constant(&term, at)? {
                // ML keeps a number's sign apart from its bits, and NOT leaves the sign alone.
                negative @ ..0 if self.profile.computes_on_bits => (!negative).wrapping_neg(),
                number => !number & 0xFFFF_FFFF,
            }),
            Unary::High | Unary::Low if term.value.anchor.is_some() => {
                let part = if operator == Unary::High { Part::HighByte } else { Part::LowByte };
                Term { value: self.offset_value(&term).with_part(part), ..Term::ZERO }
            }
            Unary::High => changed_to(self.constant(&term, at)? >> 8 & 0xFF),
            Unary::Low => changed_to(self.constant(&term, at)? & 0xFF),
            Unary::HighWord => changed_to(self.constant(&term, at)? >> 16 & 0xFFFF),
            Unary::LowWord if term.value.anchor.is_some() => self.offset(term, at)?,
            Unary::LowWord => changed_to(self.constant(&term, at)? & 0xFFFF),
            Unary::Offset => self.offset(term, at)?,
            Unary::Seg if self.is_flat() => Term { kind: TermKind::Register(Register::Cs), ..Term::ZERO },
            Unary::Seg => match term.segment.filter(|_| !self.profile.has_borland_operators) {
                Some(register) => Term { kind: TermKind::Register(register), ..Term::ZERO },
                None => self.paragraph(&term, at)?,
            },
            Unary::This => {
                let ty = self.type_of(&term, at)?;
                self.here(ty, span)?
            }
            Unary::Type => Term::of_type(match term.kind {
                TermKind::Register(register) if !self.profile.has_borland_operators => {
                    Type::data(register.size().bytes())
                }
                _ => term.ty,
            }),
            Unary::Width | Unary::Mask => self.bits_of(operator, &term, at)?,
            _ => Term::number(self.measure(operator, &term).into()),
        })
    }

    fn negated(&mut self, term: Term, span: Span) -> Result<Term> {
        // `-2[bp]` negates only the number.
        let number = self.constant(&Term { base: None, index: None, ..term }, span)?;
        let kind = if term.kind == TermKind::Address { term.kind } else { TermKind::Number };
        Ok(Term {
            kind,
            value: Value::constant(number.wrapping_neg()),
            ty: if term.is_cast { term.ty } else { Type::NONE },
            ..term
        })
    }

    /// LENGTH, SIZE and their kin.
    fn measure(&self, operator: Unary, term: &Term) -> u32 {
        let declared = term.symbol.map(|symbol| &self.symbols[symbol]).filter(|_| term.kind != TermKind::Type);
        let size = if let TermKind::Register(register) = term.kind { register.size().bytes() } else { term.ty.size };
        let extent = declared.map_or(Extent::of(1, size), |symbol| symbol.extent);
        match operator {
            Unary::Length => extent.length,
            Unary::LengthOf => extent.size.checked_div(size).unwrap_or(1),
            Unary::SizeOf => extent.size,
            _ if self.is_ideal() || declared.is_some_and(|symbol| symbol.class == Class::OnStack) => extent.first_size,
            _ => extent.length.saturating_mul(size),
        }
    }

    /// WIDTH and MASK, of a record or of one of its fields.
    fn bits_of(&self, operator: Unary, term: &Term, span: Span) -> Result<Term> {
        let (shift, width) = match (term.symbol.map(|symbol| &self.symbols[symbol]), term.ty.kind) {
            (Some(field), _) if field.class == Class::BitField => (term.value.number & 31, field.extent.length),
            (_, TypeKind::Record(record)) => (0, self.types.record_width(record)),
            _ => return Err(codes::BAD_EXPRESSION.at(span, "WIDTH and MASK need a RECORD or one of its fields")),
        };
        Ok(Term::number(if operator == Unary::Width { width.into() } else { ((1 << width.min(32)) - 1) << shift }))
    }

    /// `.TYPE`: 1 code, 2 data, 4 constant, 8 direct memory, 10h register, 20h defined, 80h external.
    fn attributes(&mut self, operand: NodeId) -> i64 {
        if let Expr::Symbol(symbol) = self.tree.expr(operand) {
            self.symbols[symbol].was_tested |= !self.symbols[symbol].is_defined();
        }
        let Ok(term) = self.with_foresight(Foresight::Halt, |reader| reader.evaluate(operand)) else { return 0 };
        let is_external = term.symbol.is_some_and(|symbol| self.symbols[symbol].class == Class::External);
        let kind = match term.kind {
            TermKind::Register(_) => 0x10,
            _ if self.profile.has_operand_attributes => self.operand_attributes(&term),
            TermKind::Address if term.ty.is_code() => 0x01,
            TermKind::Address if term.has_registers() => 0,
            TermKind::Address => 0x0A,
            TermKind::Number if term.value.anchor.is_some() => 0x06,
            _ => 0x04,
        };
        0x20 | kind | if is_external { 0x80 } else { 0 }
    }

    /// OPATTR also has 40h for what lies on the stack, and a procedure's language from bit 8.
    fn operand_attributes(&self, term: &Term) -> i64 {
        let (is_code, is_stacked) =
            (term.ty.is_code(), matches!(term.base, Some(Register::Bp | Register::Ebp | Register::Esp)));
        let kind = match term.kind {
            TermKind::Address if term.has_registers() => 0x02 | i64::from(is_code) | i64::from(is_stacked) << 6,
            TermKind::Address if is_code => 0x05,
            TermKind::Address => 0x0A,
            TermKind::Segment => 0,
            _ if term.value.anchor.is_some() => 0x06,
            _ => 0x04,
        };
        let language = term.symbol.and_then(|symbol| self.language_of_procedure(self.symbols[symbol].name));
        kind | language.map_or(0, |language| (language as i64) << 8)
    }

    /// A type, from its name or from its number: `2 PTR` is `WORD PTR`.
    pub fn type_of(&mut self, term: &Term, span: Span) -> Result<Type> {
        match (term.kind, term.as_constant()) {
            (TermKind::Type, _) => Ok(term.ty),
            (_, Some(-1 | 0xFFFF)) => Ok(Type::NEAR),
            (_, Some(-2 | 0xFFFE)) => Ok(Type::FAR),
            (_, Some(0)) => Ok(Type::NONE),
            (_, Some(size @ 1..0xFFFE)) => Ok(Type::data(size as u32)),
            _ => {
                let problem = codes::BAD_EXPRESSION.at(span, format!("`{}` is not a type", self.sources.quote(span)));
                Err(problem
                    .help("the types are BYTE, WORD, DWORD, FWORD, QWORD, TBYTE, NEAR, FAR and your own structures"))
            }
        }
    }

    pub(super) fn cast(&mut self, size: NodeId, operand: NodeId, in_brackets: bool) -> Outcome<Term> {
        let named = self.evaluate(size)?;
        let ty = if named.is_placeholder { Type::NONE } else { self.type_of(&named, self.tree.span(size))? };
        let term = match self.tree.expr(operand) {
            // `byte high total` is the upper half of the variable.
            Expr::Unary(half @ (Unary::High | Unary::Low), whole) if self.is_ideal() => {
                let term = self.evaluate_in(whole, in_brackets)?;
                let skipped = if half == Unary::High { term.ty.size.saturating_sub(ty.size) } else { 0 };
                Term { value: term.value.plus(skipped.into()), ..term }
            }
            _ => self.evaluate_in(operand, in_brackets)?,
        };
        self.refuse_brackets(&(term, self.tree.span(operand)))?;
        let kind = match term.kind {
            TermKind::Register(register) if register.size().bytes() != ty.size && !ty.is_code() => {
                let problem = codes::SIZE_MISMATCH.at(self.tree.span(size), "PTR cannot change the size of a register");
                return Err(problem.help("for the memory that it points at, put the register in brackets").into());
            }
            TermKind::Number if self.is_ideal() => TermKind::Address,
            TermKind::Number
                if self.profile.has_borland_operators
                    && term.value.anchor.is_some_and(|it| it.part == Part::Offset)
                    && !term.symbol.is_some_and(|it| self.symbols[it].class == Class::External) =>
            {
                return Ok(Term { kind: TermKind::Address, ty, is_cast: true, has_named_frame: true, ..term });
            }
            TermKind::Type => TermKind::Number,
            kind => kind,
        };
        Ok(Term { kind, ty, is_cast: true, ..term })
    }

    /// `record.name` adds the field's offset and takes its type.
    pub(super) fn field(&mut self, mut record: Term, name: Name, span: Span) -> Outcome<Term> {
        let at = Span::new(span.end - self.names.text(name).len() as u32, span.end);
        self.refuse_brackets(&(record, span))?;
        if record.kind == TermKind::Type {
            record = Term { ty: record.ty, ..Term::ZERO };
        }
        let member = match record.ty.kind {
            TypeKind::Structure(structure) => self.types.field(structure, self.key(name)),
            _ => None,
        };
        let field = match member {
            Some(field) => field,
            None if record.is_placeholder && self.has_private_fields() => return Ok(record),
            None => self.field_by_name(&record, name, at)?,
        };
        let field = if field.kind == TermKind::Type { Term { ty: field.ty, ..Term::ZERO } } else { field };
        let sum = self.add((record, span), (field, at))?;
        Ok(if field.ty == Type::NONE {
            sum
        } else {
            Term { ty: field.ty, symbol: field.symbol, is_cast: false, ..sum }
        })
    }

    /// Where the left side does not say which structure is meant, any symbol will do, unless fields are private.
    fn field_by_name(&mut self, record: &Term, name: Name, at: Span) -> Outcome<Term> {
        let symbol = self.symbol_for(name);
        if !self.has_private_fields() || (!self.is_ideal() && self.symbols[symbol].is_defined()) {
            return self.symbol_term(symbol, at);
        }
        let text = self.names.quote(name).into_owned();
        let problem = match record.ty.kind {
            TypeKind::Structure(_) => codes::UNDEFINED_SYMBOL.at(at, format!("this structure has no field `{text}`")),
            _ if self.foresight == Foresight::Halt && !self.is_ideal() => return Err(Halt::Forward),
            _ => codes::UNDEFINED_SYMBOL
                .at(at, format!("nothing says which structure `{text}` is a field of"))
                .help(if self.is_ideal() { "name it: `[(point bx).x]`" } else { "name it: `[bx].point.x`" }),
        };
        // MASM 5 had no private fields, and its programs rely on that.
        match self.types.only_field(self.key(name)).filter(|_| !self.is_ideal()) {
            Some(field) => Ok(field),
            None => Err(problem.into()),
        }
    }
}
