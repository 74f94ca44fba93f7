//! The types that a module defines, and reading a type's name.

use std::mem::discriminant;

use super::records::Record;
use super::structures::{OpenStructure, Structure};
use crate::diagnostic::{Result, codes, past_limit};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, Type, TypeId, TypeKind};
use crate::dialect::masm::symbols::{Class, Extent};
use crate::dialect::masm::syntax::{Cursor, Head, Role};
use crate::lex::{Kind, Name, Token};
use crate::source::Span;

#[derive(Default)]
pub struct Types {
    pub(super) structures: Vec<Structure>,
    pub(super) records: Vec<Record>,
    pointees: Vec<Type>,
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

    #[inline]
    pub fn pointee(&self, ty: Type) -> Option<Type> {
        if let TypeKind::Pointer(id) = ty.kind { Some(self.pointees[usize::from(id.0)]) } else { None }
    }

    pub fn record_width(&self, record: TypeId) -> u32 {
        self.records[usize::from(record.0)].fields.iter().map(|field| field.width).sum()
    }
}

pub fn next_id<T>(defined: &[T], at: Span) -> Result<TypeId> {
    u16::try_from(defined.len()).map(TypeId).map_err(|_| past_limit(at, u16::MAX.into(), "types of one kind"))
}

impl Reader<'_> {
    /// Reads `WORD`, a structure's name, or a pointer such as `FAR PTR BYTE`.
    pub fn type_at(&mut self, cursor: &mut Cursor) -> Result<Type> {
        if let Some(pointer) = self.pointer_at(cursor)? {
            return Ok(pointer);
        }
        if self.profile.has_microsoft_types() && self.eat_word(cursor, "proto") {
            return self.prototype_at(cursor);
        }
        let word = cursor.peek().ok_or_else(|| self.expected(cursor, "a type, such as BYTE or WORD,"))?;
        if let Some(named) = self.type_named(word) {
            cursor.take(1);
            return Ok(named);
        }
        let node = self.parse_expression(cursor.take_until(&[Kind::Comma, Kind::Colon, Kind::Equals]), word.span)?;
        match self.evaluate_now(node)? {
            Some(term) => self.type_of(&term, self.tree.span(node)),
            None => Ok(Type::NONE),
        }
    }

    /// Takes `PTR`, with any distance before it, and gives the size that the distance asks for.
    fn pointer_prefix(&self, cursor: &mut Cursor) -> Option<Option<u32>> {
        if self.eat_word(cursor, "ptr") {
            return Some(None);
        }
        let offset = self.context.mode.width.size().bytes();
        cursor.rest.get(1).filter(|&&second| self.lower(second) == "ptr")?;
        let size = self.eat_with(cursor, |distance| match distance {
            "near" => Some(offset),
            "far" => Some(offset + 2),
            "near16" => Some(2),
            "far16" | "near32" => Some(4),
            "far32" => Some(6),
            _ => None,
        })?;
        cursor.take(1);
        Some(Some(size))
    }

    fn pointer_at(&mut self, cursor: &mut Cursor) -> Result<Option<Type>> {
        let Some(stated) = self.pointer_prefix(cursor) else { return Ok(None) };
        let usual = |kind| self.in_model(Type { kind, size: 0 }).size;
        let inner = self.pointer_prefix(cursor).map(|size| Type::data(size.unwrap_or(usual(TypeKind::DataPointer))));
        while self.pointer_prefix(cursor).is_some() {}
        // What it points at need not be defined yet.
        let target = cursor.eat(Kind::Word);
        let pointee = inner.or_else(|| self.type_named(target?)).unwrap_or(Type::NONE);
        let size = stated.unwrap_or(match pointee.kind {
            TypeKind::Prototype(_) => pointee.size,
            TypeKind::Near => self.context.mode.width.size().bytes(),
            TypeKind::Far => self.context.mode.width.size().bytes() + 2,
            _ if inner.is_none() && target.is_some_and(|target| self.lower(target) == "proc") => {
                usual(TypeKind::CodePointer)
            }
            _ => usual(TypeKind::DataPointer),
        });
        if !self.profile.has_microsoft_types() {
            return Ok(Some(Type::data(size)));
        }
        let id = next_id(&self.types.pointees, cursor.last)?;
        self.types.pointees.push(pointee);
        Ok(Some(Type { kind: TypeKind::Pointer(id), size }))
    }

    fn type_named(&self, word: Token) -> Option<Type> {
        match self.names.keyword(word.name).role(self.context.syntax) {
            Role::Type(named) => Some(self.in_model(named)),
            _ => self.symbols.global(self.key(word.name))?.named_type(),
        }
    }

    /// The type that a name has already, where a second definition that agrees with it is allowed.
    pub(super) fn repeatable_type(&self, name: Token) -> Option<Type> {
        self.symbols.global(self.key(name.name))?.named_type().filter(|_| self.profile.has_microsoft_types())
    }

    pub fn type_definition(&mut self, name: Token, mut cursor: Cursor) -> Result<()> {
        let ty = self.type_at(&mut cursor)?;
        let is_alike = |known: Type| known.size == ty.size && discriminant(&known.kind) == discriminant(&ty.kind);
        if !self.repeatable_type(name).is_some_and(is_alike) {
            self.define_term(name, Class::Type, Term::of_type(ty))?;
        }
        self.finish(cursor)
    }

    /// `name LABEL type` names the current place, and takes no room.
    pub fn typed_label(&mut self, name: Token, mut cursor: Cursor) -> Result<()> {
        if cursor.rest.is_empty() && matches!(self.head(name), Head::Mnemonic(_)) {
            let message = format!(
                "TASM makes no instruction of this: it defines a label named `{}`",
                self.sources.quote(name.span)
            );
            self.tolerate(
                true,
                codes::RESERVED_WORD.at(cursor.last, message).help("LABEL is a directive: choose another name"),
            )?;
        }
        let ty = if cursor.rest.is_empty() { Type::NONE } else { self.type_at(&mut cursor)? };
        if self.offset_in_structure().is_some() {
            return self.field_label(name, ty);
        }
        let ty = self.declare_with_prototype(name, ty)?.unwrap_or(ty);
        let here = self.here(ty, name.span)?;
        let id = self.define_term(name, if ty.is_code() { Class::Label } else { Class::Variable }, here)?;
        self.symbols[id].extent = Extent::of(1, ty.size);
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
