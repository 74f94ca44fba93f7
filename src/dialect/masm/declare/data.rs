//! Data definitions: DB and its kin, and instances of structures and records.

use crate::diagnostic::{Problem, Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Halt, Term, TermKind, Type, TypeKind};
use crate::dialect::masm::symbols::{Class, Extent};
use crate::dialect::masm::syntax::{Cursor, Expr, NodeId, Unary};
use crate::lex::{Real, RealFault, Token, digits_value, span_of};
use crate::program::Datum;
use crate::source::Span;
use crate::value::{Part, Value};
use crate::x86::{Cpu, Register, Size};

impl Reader<'_> {
    pub fn data(&mut self, name: Option<Token>, ty: Type, cursor: Cursor) -> Result<()> {
        let span = name.map_or(cursor.last, |name| name.span).to(span_of(cursor.rest).unwrap_or(cursor.last));
        self.list_data(ty);
        if self.offset_in_structure().is_some() {
            return self.field_definition(name, ty, cursor);
        }
        let segment = self.open_segment(span);
        let mut id = None;
        if let Some(name) = name {
            let here = self.here(ty, span).unwrap_or(Term::address(Value::ZERO, ty, crate::value::Frame::Own));
            let defined = self.define_term(name, Class::Variable, here);
            id = self.diagnostics.keep(defined);
        }
        segment?;
        let (items, extent) = self.items_of(ty, cursor)?;
        id.into_iter().for_each(|id| self.symbols[id].extent = extent);
        if self.conditions.drops(span) {
            return Ok(());
        }
        let breaks_run = matches!(items.last(), Some(Datum::Reserved(_) | Datum::Dup { .. }));
        self.program.data(items, span)?;
        if breaks_run {
            self.note_break();
        }
        Ok(())
    }

    pub(super) fn items_of(&mut self, ty: Type, cursor: Cursor) -> Result<(Vec<Datum>, Extent)> {
        let nodes = self.parse_list(cursor.rest)?;
        let mut items = Vec::with_capacity(nodes.len());
        let result = nodes.iter().try_for_each(|&node| self.add_item(node, ty, &mut items));
        self.item_offset = 0;
        result?;
        if nodes.is_empty() || nodes.iter().any(|&node| self.tree.expr(node) == Expr::Empty) {
            let at = nodes
                .iter()
                .find(|&&node| self.tree.expr(node) == Expr::Empty)
                .map_or(cursor.last, |&node| self.tree.span(node));
            self.tolerate(true, codes::SYNTAX.at(at, "a value is missing here, and is taken as `?`"))?;
            if nodes.last().is_some_and(|&last| self.tree.expr(last) != Expr::Empty) {
                self.list_no_warning(at);
            }
            items.extend(nodes.is_empty().then_some(Datum::Reserved(ty.size)));
        }
        let clamped = |items: &[Datum]| Datum::size_of(items).min(u32::MAX.into()) as u32;
        let (length, first_size) = match (nodes.first().map(|&node| self.tree.expr(node)), items.first()) {
            (Some(Expr::Dup(..)), Some(Datum::Dup { count, items })) => (*count as u32, clamped(items)),
            (Some(Expr::String), Some(Datum::Bytes(bytes))) => (1, bytes.len() as u32),
            _ => (1, ty.size),
        };
        let size = clamped(&items);
        Ok((items, Extent { length, first_size, size }))
    }

    pub(super) fn add_item(&mut self, node: NodeId, ty: Type, items: &mut Vec<Datum>) -> Result<()> {
        let (start, first, span) = (self.item_offset, items.len(), self.tree.span(node));
        match (self.tree.expr(node), ty.kind) {
            (Expr::Unset | Expr::Empty, _) => items.push(Datum::Reserved(ty.size)),
            (Expr::Parentheses(inner), _)
                if self.tree.expr(inner) == Expr::Unset
                    && self.profile.has_borland_operators
                    && ty.kind == TypeKind::Unsigned =>
            {
                // As part of an expression, `?` is the number zero.
                items.push(Datum::Number {
                    value: Value::ZERO,
                    size: Size::from_bytes(ty.size).unwrap_or(Size::Byte),
                    span,
                });
            }
            (Expr::Parentheses(inner), _)
                if matches!(self.tree.expr(inner), Expr::Unset | Expr::String | Expr::Parentheses(_)) =>
            {
                self.add_item(inner, ty, items)?;
            }
            (Expr::Dup(count, list), _) => {
                let (count, mut repeated) = (self.dup_count(count)?, Vec::new());
                for item in self.tree.items(list).to_vec() {
                    self.add_item(item, ty, &mut repeated)?;
                }
                items.push(Datum::Dup { count, items: repeated });
            }
            (Expr::List(list), TypeKind::Structure(structure)) => self.add_instance(structure, list, items)?,
            (_, TypeKind::Structure(_)) => {
                return Err(codes::SYNTAX
                    .at(span, "a structure's values stand between `<` and `>`")
                    .help("`<>` takes the defaults"));
            }
            (Expr::List(list), TypeKind::Record(record)) => {
                let value = Value::constant(self.record_value(record, list)?);
                items.push(Datum::Number { value, size: Size::from_bytes(ty.size).unwrap_or(Size::Dword), span });
            }
            (Expr::String, _) if ty.size == 1 => items.push(Datum::Bytes(self.string(span))),
            _ => {
                let size = Size::from_bytes(ty.size)
                    .ok_or_else(|| codes::BAD_EXPRESSION.at(span, "no number has the size of this type"))?;
                items.push(self.single_item(node, size, ty.kind)?);
            }
        }
        self.item_offset = start.saturating_add_unsigned(Datum::size_of(&items[first..]));
        Ok(())
    }

    fn dup_count(&mut self, node: NodeId) -> Result<u64> {
        match self.constant_now(node, 1)? {
            count @ 1.. => Ok(count as u64),
            0 if self.profile.allows_empty_dup => Ok(0),
            count => Err(codes::VALUE_OUT_OF_RANGE.at(self.tree.span(node), format!("DUP cannot make {count} copies"))),
        }
    }

    fn single_item(&mut self, node: NodeId, size: Size, kind: TypeKind) -> Result<Datum> {
        let span = self.tree.span(node);
        if size > Size::Word
            && let Some(bits) = self.wide_literal(node, size, kind, false)?
        {
            return Ok(Datum::Wide { bits, size });
        }
        let value = match self.evaluate(node) {
            Ok(term) => self.stored_value(&term, size, node)?,
            Err(Halt::Forward) => self.defer_item(node, size),
            Err(Halt::Failed(problem)) => return Err(problem),
        };
        Ok(Datum::Number { value, size, span })
    }

    /// A label in a doubleword is a far pointer; in a word, its offset.
    pub fn stored_value(&mut self, term: &Term, size: Size, node: NodeId) -> Result<Value> {
        let span = self.tree.span(node);
        if term.has_registers() || matches!(term.kind, TermKind::Register(_)) {
            return Err(codes::CONSTANT_NEEDED
                .at(span, "data cannot hold a register, whose value only the running program knows"));
        }
        if term.is_bracketed && self.is_ideal() {
            return Err(codes::SYNTAX.at(span, "in Ideal mode brackets read memory, and data cannot do that"));
        }
        let value = self.label_in_data(term).unwrap_or_else(|| self.offset_value(term));
        let Some(anchor) = value.anchor else {
            let is_literal = matches!(self.tree.expr(node), Expr::Number(_));
            let fitted = match size {
                Size::Byte if !is_literal => self.as_byte(term.signed_value()),
                Size::Byte | Size::Word | Size::Dword => term.signed_value(),
                _ => value,
            };
            return if size.holds(fitted.number) { Ok(fitted) } else { Err(too_big(value.number, size, span)) };
        };
        let width = self
            .program
            .segment_of(value)
            .and_then(|home| self.program.segments.get(usize::from(home.0)))
            .map(|home| home.width);
        let offset_size = term.width.or(width).unwrap_or(self.context.mode.width).size();
        match (size, anchor.part) {
            (Size::Byte, Part::Offset) if term.kind == TermKind::Address && !self.profile.stores_address_in_byte => {
                let problem = codes::VALUE_OUT_OF_RANGE.at(span, "an address does not fit in a byte");
                Err(problem.help("a name in data stands for its address, which needs DW; for a named number, use EQU"))
            }
            (Size::Byte, Part::Offset) => Ok(value.with_part(Part::LowByte)),
            (Size::Dword | Size::Fword, Part::Offset) if term.kind == TermKind::Address && size > offset_size => {
                Ok(value.with_part(Part::Pointer))
            }
            _ => Ok(value),
        }
    }

    /// A label of code is stored as CS would reach it. MASM counts any other from its group, whatever OFFSET does.
    fn label_in_data(&self, term: &Term) -> Option<Value> {
        let label = self.symbols[term.symbol.filter(|_| !term.has_named_frame)?].term()?;
        let code =
            Some(self.assumed_frame(Register::Cs)).filter(|&cs| label.ty.is_code() && self.covers(cs, label.home));
        let is_grouped = self.profile.offsets_count_from_group && term.segment.is_none();
        code.or(self.group_of(term.home).filter(|_| is_grouped)).map(|frame| term.value.in_frame(frame))
    }

    /// Where numbers have 16 bits, 0FFFFh is -1, and so fits in a byte.
    pub fn as_byte(&self, value: Value) -> Value {
        match value.as_constant() {
            Some(number @ 0xFF00..=0xFFFF) if self.context.mode.cpu < Cpu::I386 => Value::constant(number - 0x1_0000),
            _ => value,
        }
    }

    /// What only wide data can hold: a real, a long string or number, or the packed decimal digits of DT.
    fn wide_literal(&mut self, node: NodeId, size: Size, kind: TypeKind, is_negative: bool) -> Result<Option<u128>> {
        let (expr, span) = (self.tree.expr(node), self.tree.span(node));
        let text = self.sources.text(span);
        let magnitude = match expr {
            Expr::Unary(Unary::Negate, inner) => return self.wide_literal(inner, size, kind, !is_negative),
            Expr::Parentheses(inner) => return self.wide_literal(inner, size, kind, is_negative),
            Expr::String if size > Size::Dword => {
                let characters = self.string(span);
                characters.iter().fold(0, |bits: u128, &byte| bits.saturating_mul(256) | u128::from(byte))
            }
            Expr::Number(_) | Expr::Literal
                if size == Size::Tbyte
                    && self.radix == 10
                    && text.iter().all(u8::is_ascii_digit)
                    && (kind == TypeKind::Unsigned || !self.profile.has_microsoft_types()) =>
            {
                let digits = digits_value(text, 16).ok().filter(|digits| digits >> 80 == 0);
                let digits =
                    digits.ok_or_else(|| codes::VALUE_OUT_OF_RANGE.at(span, "DT holds 20 decimal digits at most"))?;
                return Ok(Some(digits | u128::from(is_negative) << 79));
            }
            Expr::Literal if kind != TypeKind::Real && self.number_with_any_digits(span).is_some() => return Ok(None),
            Expr::Literal => match (self.number(span), text.split_last()) {
                (Ok(number), _) => number,
                (_, Some((b'r' | b'R', digits))) => {
                    digits_value(digits, 16).map_err(|fault| fault.at(self.sources, span))?
                }
                (Err(fault), _)
                    if !text.contains(&b'.') && (self.is_ideal() || !text.iter().any(|byte| b"eE".contains(byte))) =>
                {
                    return Err(fault.at(self.sources, span));
                }
                _ => return self.real(span, size, is_negative).map(Some),
            },
            Expr::Number(_) if kind == TypeKind::Real => {
                return Err(codes::BAD_NUMBER
                    .at(span, "a real number needs a point")
                    .fix(span, format!("{}.0", self.sources.quote(span))));
            }
            _ => return Ok(None),
        };
        if magnitude >> size.bits() != 0 {
            return Err(codes::VALUE_OUT_OF_RANGE.at(span, format!("this does not fit in a {}", size.noun())));
        }
        Ok(Some(if is_negative { magnitude.wrapping_neg() } else { magnitude }))
    }

    fn real(&self, span: Span, size: Size, is_negative: bool) -> Result<u128> {
        let out_of_range =
            |how: &str| codes::VALUE_OUT_OF_RANGE.at(span, format!("this real is too {how} for a {}", size.noun()));
        match Real::parse(self.sources.text(span), is_negative, size) {
            Ok(Real { is_denormal: true, .. }) => Err(out_of_range("small")),
            Ok(real) => Ok(real.bits),
            Err(RealFault::TooLarge) => Err(out_of_range("large")),
            Err(RealFault::NoSuchSize) => Err(codes::BAD_NUMBER.at(span, "a real needs DD, DQ or DT")),
            Err(RealFault::Malformed) => {
                Err(codes::BAD_NUMBER.at(span, format!("`{}` is not a number", self.sources.quote(span))))
            }
        }
    }
}

fn too_big(number: i64, size: Size, span: Span) -> Problem {
    let problem = codes::VALUE_OUT_OF_RANGE.at(span, format!("{number} does not fit in a {}", size.noun()));
    match size {
        Size::Byte => problem.help("a byte holds up to 255; DW holds up to 65,535"),
        Size::Word => problem.help("a word holds up to 65,535; DD holds up to 4,294,967,295"),
        _ => problem,
    }
}
