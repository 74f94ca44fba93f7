//! STRUC and UNION: defining one, and filling in an instance.
//!
//! Inside a definition, data takes no room in the program. Each statement becomes a field: an offset, a type, and the
//! items that an instance gets unless it gives others.

use rustc_hash::FxHashMap;

use super::types::next_id;
use crate::diagnostic::{Result, codes, expansion_overflow, past_limit};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, Type, TypeId, TypeKind};
use crate::dialect::masm::symbols::{Class, Extent, Meaning, Scope};
use crate::dialect::masm::syntax::{Cursor, Expr, List, NodeId};
use crate::lex::{Kind, Name, Token};
use crate::limits;
use crate::program::Datum;
use crate::source::Span;
use crate::value::Value;

#[derive(Default)]
pub(super) struct Structure {
    is_union: bool,
    size: u32,
    fields: Vec<Field>,
    /// Every name that a dot can reach.
    pub members: FxHashMap<Name, Term>,
}

#[derive(Clone)]
struct Field {
    name: Name,
    offset: u32,
    size: u32,
    ty: Type,
    default: Vec<Datum>,
}

pub(super) struct OpenStructure {
    name: Option<Token>,
    pub opened_at: Span,
    structure: Structure,
    scope: Scope,
    /// Where the next field goes, and where this structure lies in the outermost.
    offset: u32,
    base: u32,
    /// Fields are aligned to their own size, up to this.
    alignment: u32,
    widest: u32,
}

impl Reader<'_> {
    #[inline]
    pub fn offset_in_structure(&self) -> Option<u32> {
        self.types.open.last().map(|open| open.base.saturating_add(open.offset))
    }

    pub fn open_structure(&mut self, mut name: Option<Token>, is_union: bool, mut cursor: Cursor) -> Result<()> {
        let opened_at = name.map_or(cursor.last, |name| name.span);
        if self.types.open.len() >= limits::NESTING {
            return Err(past_limit(opened_at, limits::NESTING, "structures inside one another"));
        }
        let outer = self.types.open.last().map(|outer| outer.alignment);
        name = name.or_else(|| outer.and_then(|_| cursor.eat(Kind::Word)));
        let has_alignment = cursor.is_at(Kind::Number)
            || self.profile.has_microsoft_types() && cursor.peek().is_some_and(|next| next.kind != Kind::Comma);
        let written = has_alignment.then(|| self.count_at(&mut cursor, &[Kind::Comma])).transpose()?;
        let (base, scope) = (self.offset_in_structure().unwrap_or(0), self.naming.new_scope());
        let (structure, alignment) =
            (Structure { is_union, ..Structure::default() }, written.or(outer).unwrap_or(1).clamp(1, 32));
        self.types.open.push(OpenStructure {
            name,
            opened_at,
            structure,
            scope,
            offset: 0,
            base,
            alignment,
            widest: 1,
        });
        match name.or(outer.map(|_| Token::made_up(Name::NONE, opened_at))) {
            Some(_) if cursor.eat(Kind::Comma).is_some() => Ok(()),
            Some(_) => self.finish(cursor),
            None => Err(codes::SYNTAX.at(opened_at, "a structure needs a name")),
        }
    }

    pub(super) fn close_structure(&mut self, written: Option<Token>) -> Result<()> {
        let Some(OpenStructure { name, opened_at, mut structure, widest, .. }) = self.types.open.pop() else {
            return Ok(());
        };
        structure.size = structure.size.next_multiple_of(widest);
        let id = next_id(&self.types.structures, opened_at)?;
        let ty = Type { kind: TypeKind::Structure(id), size: structure.size };
        let members = if name.is_none() { structure.members.clone() } else { FxHashMap::default() };
        self.types.structures.push(structure);
        self.check_closing_name(written, name)?;
        if !self.types.open.is_empty() {
            let mut default = Vec::new();
            self.add_fields(id, &[], None, &mut default)?;
            let offset = self.add_field(name, ty, default, Extent::of(1, ty.size), widest)?;
            let shifted =
                members.into_iter().map(|(name, term)| (name, Term { value: term.value.plus(offset.into()), ..term }));
            if let Some(outer) = self.types.open.last_mut() {
                outer.structure.members.extend(shifted);
            }
        } else if let Some(name) = name.filter(|&name| !self.repeats_structure(name, id)) {
            // Alone, a structure's name is zero to TASM and its size to MASM.
            let number = if self.profile.has_microsoft_types() { ty.number() } else { 0 };
            self.define_term(name, Class::Type, Term { value: Value::constant(number), ..Term::of_type(ty) })?;
        }
        Ok(())
    }

    fn repeats_structure(&self, name: Token, id: TypeId) -> bool {
        let layout =
            |id: TypeId| self.types.structures[usize::from(id.0)].fields.iter().map(|it| (it.name, it.offset, it.size));
        matches!(self.repeatable_type(name), Some(Type { kind: TypeKind::Structure(known), .. }) if layout(known).eq(layout(id)))
    }

    pub(super) fn field_definition(&mut self, name: Option<Token>, ty: Type, cursor: Cursor) -> Result<()> {
        let (default, extent) = self.items_of(ty, cursor)?;
        self.list_field(&default);
        if depth_of(&default) > limits::EXPRESSION_DEPTH {
            return Err(past_limit(cursor.last, limits::EXPRESSION_DEPTH, "DUPs inside one another"));
        }
        let alignment = match ty.kind {
            TypeKind::Structure(inner) => {
                self.types.structures[usize::from(inner.0)].fields.iter().map(|it| it.ty.size).max()
            }
            _ => Some(ty.size),
        };
        self.add_field(name, ty, default, extent, alignment.unwrap_or(1)).map(drop)
    }

    pub(super) fn field_label(&mut self, name: Token, ty: Type) -> Result<()> {
        let offset = self.types.open.last().map_or(0, |open| open.offset);
        self.name_field(name, ty, offset, Extent::of(1, ty.size))
    }

    /// ORG, EVEN and ALIGN in a structure move the next field.
    pub(super) fn move_in_structure(&mut self, offset: u32) {
        if let Some(open) = self.types.open.last_mut() {
            open.offset = offset.saturating_sub(open.base).min(limits::OUTPUT_BYTES as u32);
            open.structure.size = open.structure.size.max(open.offset);
        }
    }

    /// Gives the field's offset.
    fn add_field(
        &mut self,
        name: Option<Token>,
        ty: Type,
        default: Vec<Datum>,
        extent: Extent,
        alignment: u32,
    ) -> Result<u32> {
        let key = name.map_or(Name::NONE, |name| self.key(name.name));
        let Some(open) = self.types.open.last_mut() else { return Ok(0) };
        let alignment = alignment.clamp(1, open.alignment);
        let offset = open.offset.next_multiple_of(alignment);
        let end = offset.saturating_add(extent.size);
        if end as usize > limits::OUTPUT_BYTES {
            return Err(past_limit(open.opened_at, limits::OUTPUT_BYTES, "bytes in a structure"));
        }
        (open.structure.size, open.widest) = (open.structure.size.max(end), open.widest.max(alignment));
        open.offset = if open.structure.is_union { open.offset } else { end };
        open.structure.fields.push(Field { name: key, offset, size: extent.size, ty, default });
        name.map_or(Ok(()), |name| self.name_field(name, ty, offset, extent)).map(|()| offset)
    }

    fn name_field(&mut self, name: Token, ty: Type, offset: u32, extent: Extent) -> Result<()> {
        let (key, is_private) = (self.key(name.name), self.has_private_fields());
        let Some(&OpenStructure { scope, base, .. }) = self.types.open.last() else { return Ok(()) };
        let id = self.symbols.entry(if is_private { scope } else { Scope::GLOBAL }, key);
        let term = Term { ty, symbol: Some(id), ..Term::number(offset.into()) };
        self.types.open.last_mut().map(|open| open.structure.members.insert(key, term));
        self.symbols[id].extent = extent;
        self.define_as(id, name, Class::Field, Meaning::Term(Term { value: term.value.plus(base.into()), ..term }))
    }

    pub(super) fn add_instance(&mut self, id: TypeId, list: List, items: &mut Vec<Datum>) -> Result<()> {
        self.add_instance_over(id, list, None, items)
    }

    /// `beneath` is what an outer structure has as the default for this one.
    fn add_instance_over(
        &mut self,
        id: TypeId,
        list: List,
        beneath: Option<&[Datum]>,
        items: &mut Vec<Datum>,
    ) -> Result<()> {
        let (mut given, mut next) = (Vec::new(), 0);
        for &node in self.tree.items(list) {
            let (fields, span) = (&self.types.structures[usize::from(id.0)].fields, self.tree.span(node));
            let (position, value) = match self.tree.expr(node) {
                Expr::Named(name, value) => (fields.iter().position(|field| field.name == self.key(name)), value),
                _ => (Some(next).filter(|&next| next < fields.len()), node),
            };
            if self.tree.expr(value) != Expr::Empty {
                let no_field = || codes::BAD_EXPRESSION.at(span, "the structure has no field for this value");
                given.push((position.ok_or_else(no_field)?, value));
            }
            next = position.unwrap_or(next) + 1;
        }
        self.add_fields(id, &given, beneath, items)
    }

    /// `given` pairs the position of a field with its value.
    fn add_fields(
        &mut self,
        id: TypeId,
        given: &[(usize, NodeId)],
        beneath: Option<&[Datum]>,
        items: &mut Vec<Datum>,
    ) -> Result<()> {
        let structure = &self.types.structures[usize::from(id.0)];
        let (size, start, mut filled) = (structure.size, self.item_offset, 0);
        let positions = match (structure.is_union, given) {
            (false, _) => 0..structure.fields.len(),
            (true, []) => {
                // TASM takes the one member that has a value, and MASM the first.
                let has_value = |field: &Field| !field.default.iter().all(Datum::is_reserved);
                let chosen = structure
                    .fields
                    .iter()
                    .position(has_value)
                    .filter(|_| !self.profile.has_microsoft_types())
                    .unwrap_or(0);
                chosen..structure.fields.len().min(chosen + 1)
            }
            (true, &[(only, _)]) => only..only + 1,
            (true, &[_, (_, second), ..]) => {
                return Err(
                    codes::BAD_EXPRESSION.at(self.tree.span(second), "only one member of a union can be given a value")
                );
            }
        };
        for position in positions {
            let mut field = self.types.structures[usize::from(id.0)].fields[position].clone();
            if let Some(beneath) = beneath {
                field.default = part_of(beneath, field.offset.into(), field.size.into());
            }
            // A structure of structures multiplies its items, as a macro does its lines.
            let cost = self.sources.charge(0, size_of::<Datum>() * weight_of(beneath.unwrap_or(&field.default)));
            cost.map_err(|overflow| expansion_overflow(self.line, overflow))?;
            let Some(gap) = field.offset.checked_sub(filled) else { continue };
            items.extend((gap != 0).then_some(Datum::Reserved(gap)));
            (filled, self.item_offset) = (field.offset + field.size, start + i64::from(field.offset));
            match given.iter().rfind(|(named, _)| *named == position) {
                Some(&(_, value)) => self.add_field_value(field, value, items)?,
                None => items.extend(field.default),
            }
        }
        items.extend((size > filled).then(|| Datum::Reserved(size - filled)));
        self.item_offset = start;
        Ok(())
    }

    fn add_field_value(&mut self, field: Field, value: NodeId, items: &mut Vec<Datum>) -> Result<()> {
        let overlays = self.profile.has_microsoft_types();
        let (first, is_record) = (items.len(), matches!(field.ty.kind, TypeKind::Structure(_) | TypeKind::Record(_)));
        match self.tree.expr(value) {
            Expr::List(list) if !is_record || field.size != field.ty.size => {
                self.tree.items(list).to_vec().into_iter().try_for_each(|item| self.add_item(item, field.ty, items))?;
            }
            Expr::List(list) if overlays && let TypeKind::Structure(inner) = field.ty.kind => {
                self.add_instance_over(inner, list, Some(&field.default), items)?;
            }
            _ => self.add_item(value, field.ty, items)?,
        }
        let (used, span) = (Datum::size_of(&items[first..]), self.tree.span(value));
        let too_long =
            || codes::VALUE_OUT_OF_RANGE.at(span, format!("this has {used} bytes, and its field only {}", field.size));
        let left = u64::from(field.size).checked_sub(used).ok_or_else(too_long)?;
        match &field.default[..] {
            _ if left == 0 => {}
            default if overlays && !matches!(default, [Datum::Bytes(_)]) => items.extend(part_of(default, used, left)),
            [Datum::Dup { items: each, .. }] if left.is_multiple_of(Datum::size_of(each)) => {
                items.push(Datum::Dup { count: left / Datum::size_of(each), items: each.clone() });
            }
            _ if field.ty.size == 1 => items.push(Datum::Bytes(vec![b' '; left as usize])),
            _ => items.push(Datum::Reserved(left as u32)),
        }
        Ok(())
    }
}

/// The items that make up `length` bytes, from `skipped` bytes in. Half a number is only room.
fn part_of(items: &[Datum], mut skipped: u64, mut length: u64) -> Vec<Datum> {
    let mut part = Vec::new();
    for item in items {
        let size = Datum::size_of(std::slice::from_ref(item));
        let taken = size.saturating_sub(skipped).min(length);
        match item {
            _ if taken == 0 => {}
            _ if taken == size => part.push(item.clone()),
            Datum::Bytes(bytes) => part.push(Datum::Bytes(bytes[skipped as usize..][..taken as usize].to_vec())),
            Datum::Dup { items: each, .. } => {
                let period = Datum::size_of(each);
                let head = ((period - skipped % period) % period).min(taken);
                let (count, tail) = ((taken - head) / period, (taken - head) % period);
                part.extend(part_of(each, skipped % period, head));
                part.extend((count > 0).then(|| Datum::Dup { count, items: each.clone() }));
                part.extend(part_of(each, 0, tail));
            }
            _ => part.push(Datum::Reserved(taken as u32)),
        }
        (skipped, length) = (skipped.saturating_sub(size), length - taken);
    }
    part
}

fn depth_of(items: &[Datum]) -> usize {
    items
        .iter()
        .map(|item| if let Datum::Dup { items, .. } = item { 1 + depth_of(items) } else { 0 })
        .max()
        .unwrap_or(0)
}

fn weight_of(items: &[Datum]) -> usize {
    let each = items.iter().map(|item| match item {
        Datum::Dup { items, .. } => 1 + weight_of(items),
        Datum::Bytes(bytes) => 1 + bytes.len() / size_of::<Datum>(),
        _ => 1,
    });
    each.sum::<usize>().max(1)
}
