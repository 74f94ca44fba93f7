//! RECORD, which names the bits of a number, and ENUM, which names its values.

use super::types::next_id;
use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, Type, TypeId, TypeKind};
use crate::dialect::masm::symbols::{Class, Extent};
use crate::dialect::masm::syntax::{Cursor, Expr, List};
use crate::lex::{Kind, Name, Token};
use crate::value::Value;

pub(super) struct Record {
    /// The first holds the highest bits.
    pub fields: Vec<BitField>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct BitField {
    name: Name,
    pub width: u32,
    default: i64,
}

/// The list may stand in braces, over several lines.
fn without_braces(mut cursor: Cursor) -> Cursor {
    if let [Token { kind: Kind::OpenBrace, .. }, inside @ .., Token { kind: Kind::CloseBrace, .. }] = cursor.rest {
        cursor.rest = inside;
    }
    cursor
}

impl Reader<'_> {
    pub fn record(&mut self, name: Token, cursor: Cursor) -> Result<()> {
        let (mut names, mut fields) = (Vec::new(), Vec::new());
        self.each_in_list(without_braces(cursor), |reader, cursor| {
            let field = reader.expect_name(cursor)?;
            reader.expect(cursor, Kind::Colon, "`:` and a width")?;
            let width = reader.count_at(cursor, &[Kind::Comma, Kind::Equals])?.min(33);
            let default = reader.value_after_equals(cursor)?.unwrap_or(0);
            names.push(field);
            fields.push(BitField { name: reader.key(field.name), width, default });
            Ok(())
        })?;
        let mut shift: u32 = fields.iter().map(|field| field.width).sum();
        if shift > 32 {
            return Err(codes::VALUE_OUT_OF_RANGE.at(name.span, "a record has 32 bits at most"));
        }
        if let Some(Type { kind: TypeKind::Record(known), .. }) = self.repeatable_type(name)
            && self.types.records[usize::from(known.0)].fields == fields
        {
            return Ok(());
        }
        let ty = Type {
            kind: TypeKind::Record(next_id(&self.types.records, name.span)?),
            size: shift.div_ceil(8).next_power_of_two(),
        };
        self.types.records.push(Record { fields: fields.clone() });
        let number = if self.profile.has_microsoft_types() { (1 << shift) - 1 } else { ty.number() };
        self.define_term(name, Class::Type, Term { value: Value::constant(number), ..Term::of_type(ty) })?;
        for (name, field) in names.into_iter().zip(fields) {
            shift -= field.width;
            let id = self.define_term(name, Class::BitField, Term::number(shift.into()))?;
            self.symbols[id].extent = Extent::of(field.width, 0);
        }
        Ok(())
    }

    fn value_after_equals(&mut self, cursor: &mut Cursor) -> Result<Option<i64>> {
        let Some(equals) = cursor.eat(Kind::Equals) else { return Ok(None) };
        self.constant_of(cursor.take_until(&[Kind::Comma]), equals.span).map(Some)
    }

    /// A value too wide for its field is cut to fit.
    pub fn record_value(&mut self, record: TypeId, list: List) -> Result<i64> {
        let mut fields = self.types.records[usize::from(record.0)].fields.clone();
        for (index, node) in self.tree.items(list).to_vec().into_iter().enumerate() {
            let (position, value) = match self.tree.expr(node) {
                Expr::Empty | Expr::Unset => continue,
                Expr::Named(name, value) => (fields.iter().position(|field| field.name == self.key(name)), value),
                _ => (Some(index), node),
            };
            let no_field = || codes::BAD_EXPRESSION.at(self.tree.span(node), "the record has no field for this value");
            let position = position.filter(|&position| position < fields.len()).ok_or_else(no_field)?;
            fields[position].default = self.constant_now(value, 0)?;
        }
        Ok(fields.iter().fold(0, |bits, field| bits << field.width | field.default & ((1 << field.width) - 1)))
    }

    pub fn enumeration(&mut self, name: Token, cursor: Cursor) -> Result<()> {
        let (mut next, mut highest) = (0, 0);
        self.each_in_list(without_braces(cursor), |reader, cursor| {
            let member = reader.expect_name(cursor)?;
            let value = reader.value_after_equals(cursor)?.unwrap_or(next);
            (next, highest) = (value.wrapping_add(1), highest.max(value.unsigned_abs()));
            reader.define_term(member, Class::Assigned, Term::number(value)).map(drop)
        })?;
        let size = [1, 2].into_iter().find(|size| highest >> (8 * size) == 0).unwrap_or(4);
        self.define_term(name, Class::Type, Term::of_type(Type::data(size))).map(drop)
    }
}
