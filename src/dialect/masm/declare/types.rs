//! The types that a module defines, and reading a type's name.

use super::records::Record;
use super::structures::{OpenStructure, Structure};
use crate::diagnostic::{Result, codes, past_limit};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, Type, TypeId, TypeKind};
use crate::dialect::masm::symbols::Class;
use crate::dialect::masm::syntax::{Cursor, Role};
use crate::lex::{Kind, Name, Token};
use crate::source::Span;

#[derive(Default)]
pub struct Types {
    pub(super) structures: Vec<Structure>,
    pub(super) records: Vec<Record>,
    /// The structures whose fields are being read, the outermost first.
    pub(super) open: Vec<OpenStructure>,
}

impl Types {
    /// A field's offset and type. Those of a nested structure with no name count as the outer one's own.
    pub fn field(&self, structure: TypeId, name: Name) -> Option<Term> {
        self.structures[usize::from(structure.0)].members.get(&name).copied()
    }

    /// The field of this name, if only one structure has one.
    pub fn only_field(&self, name: Name) -> Option<Term> {
        let mut found = self.structures.iter().filter_map(|structure| structure.members.get(&name));
        found.next().copied().filter(|first| found.all(|other| other.value == first.value))
    }

    pub fn record_width(&self, record: TypeId) -> u32 {
        self.records[usize::from(record.0)].fields.iter().map(|field| field.width).sum()
    }
}

pub(super) fn next_id<T>(defined: &[T], at: Span) -> Result<TypeId> {
    u16::try_from(defined.len()).map(TypeId).map_err(|_| past_limit(at, u16::MAX.into(), "structures or records"))
}

impl Reader<'_> {
    /// Reads `WORD`, a structure's name, or a pointer such as `FAR PTR BYTE`.
    pub fn type_at(&mut self, cursor: &mut Cursor) -> Result<Type> {
        let mut pointer = None;
        loop {
            let is_ptr = |index: usize| cursor.rest.get(index).is_some_and(|&token| self.lower(token) == "ptr");
            let offset = self.context.mode.width.size().bytes();
            let (size, length) = match cursor.peek().map(|token| self.lower(token)) {
                Some("ptr") => (self.in_model(Type { kind: TypeKind::DataPointer, size: 0 }).size, 1),
                Some("near") if is_ptr(1) => (offset, 2),
                Some("far") if is_ptr(1) => (offset + 2, 2),
                _ => break,
            };
            pointer.get_or_insert(Type::data(size));
            cursor.take(length);
        }
        if let Some(pointer) = pointer {
            // What it points at changes no byte, and need not be defined yet.
            let is_code = cursor.eat(Kind::Word).is_some_and(|target| self.lower(target) == "proc");
            return Ok(if is_code { self.in_model(Type { kind: TypeKind::CodePointer, size: 0 }) } else { pointer });
        }
        let word = cursor.peek().ok_or_else(|| self.expected(cursor, "a type, such as BYTE or WORD,"))?;
        let named = match self.names.keyword(word.name).role(self.context.syntax) {
            Role::Type(named) => Some(self.in_model(named)),
            _ => self.symbols.global(self.key(word.name)).and_then(|symbol| symbol.named_type()),
        };
        if let Some(named) = named {
            cursor.take(1);
            return Ok(named);
        }
        let node = self.parse_expression(cursor.take_until(&[Kind::Comma, Kind::Colon, Kind::Equals]), word.span)?;
        match self.evaluate_now(node)? {
            Some(term) => self.type_of(&term, self.tree.span(node)),
            None => Ok(Type::NONE),
        }
    }

    pub fn type_definition(&mut self, name: Token, mut cursor: Cursor) -> Result<()> {
        let ty = self.type_at(&mut cursor)?;
        self.define_term(name, Class::Type, Term::of_type(ty))?;
        self.finish(cursor)
    }

    /// `name LABEL type` names the current place, and takes no room.
    pub fn typed_label(&mut self, name: Token, mut cursor: Cursor) -> Result<()> {
        let ty = if cursor.rest.is_empty() { Type::NONE } else { self.type_at(&mut cursor)? };
        if self.offset_in_structure().is_some() {
            return self.field_label(name, ty);
        }
        let here = self.here(ty, name.span)?;
        let id = self.define_term(name, if ty.is_code() { Class::Label } else { Class::Variable }, here)?;
        self.symbols[id].extent = crate::dialect::masm::symbols::Extent::of(1, ty.size);
        self.finish(cursor)
    }

    /// The `[count]` that may follow a name in ARG, LOCAL, EXTRN and COMM.
    pub fn bracketed_count(&mut self, cursor: &mut Cursor) -> Result<Option<u32>> {
        if cursor.eat(Kind::OpenBracket).is_none() {
            return Ok(None);
        }
        let count = self.count_at(cursor, &[Kind::CloseBracket])?;
        self.expect(cursor, Kind::CloseBracket, "`]`").map(|_| Some(count))
    }

    pub fn count_at(&mut self, cursor: &mut Cursor, ends: &[Kind]) -> Result<u32> {
        let after = cursor.last;
        let count = match cursor.take_until(ends) {
            [unknown] if self.role(*unknown) == Role::Unset => 0,
            tokens => self.constant_of(tokens, after)?,
        };
        u32::try_from(count).map_err(|_| codes::VALUE_OUT_OF_RANGE.at(cursor.last, "a count cannot be negative"))
    }
}
