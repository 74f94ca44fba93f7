//! The symbol table of one module.
//!
//! A name gets its entry the first time it is met, whether used or defined. So an expression can hold the entry from
//! the start, and find a meaning there later.

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::expression::{Term, TermKind, Type};
use super::syntax::NodeId;
use super::text::Body;
use crate::growth::LongList;
use crate::lex::{Name, Sieve};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolId(NonZeroU32);

impl SymbolId {
    /// They count from one, so that an absent one takes no more room.
    fn at(index: usize) -> SymbolId {
        SymbolId(NonZeroU32::MIN.saturating_add(index as u32))
    }
}

impl SymbolId {
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// A procedure, or a stretch between labels, in which local names live.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scope(pub u32);

impl Scope {
    pub const GLOBAL: Scope = Scope(0);
}

#[derive(Clone)]
pub struct Symbol {
    /// As it is compared: in lower case, unless case counts.
    pub name: Name,
    pub scope: Scope,
    pub defined_at: Span,
    pub class: Class,
    pub meaning: Meaning,
    pub extent: Extent,
    /// Whether it was wanted before it had a meaning.
    pub was_missed: bool,
    /// Whether IFDEF asked about it before it had one.
    pub was_tested: bool,
    /// Whether the last reading lent it its meaning, or showed that it will take a reserved word's place.
    pub is_foreseen: bool,
    pub is_predefined: bool,
    /// Whether it stood first in an EQU of Ideal mode while it was unknown. TASM's next pass sees text there.
    pub starts_an_equate: bool,
    /// Whether a local name of the same spelling is text.
    pub has_local_text: bool,
}

#[derive(Clone, Default)]
pub enum Meaning {
    #[default]
    Unknown,
    Term(Term),
    /// An expression that names something further down.
    Pending(NodeId),
    Text(Rc<[u8]>),
    Macro(Rc<Body>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Label,
    Procedure,
    Variable,
    External,
    /// By EQU.
    Equate,
    /// By `=`, so it may change.
    Assigned,
    /// An argument or a local variable.
    OnStack,
    Text,
    /// A text equate that is a single name.
    Alias,
    Macro,
    Segment,
    Type,
    Field,
    /// A field of a record. Its value is its shift, and its length is its width.
    BitField,
}

/// How much a data definition holds, for LENGTH, SIZE and their kin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    /// The count of a DUP that comes first.
    pub length: u32,
    /// The bytes in one repetition of the first item.
    pub first_size: u32,
    /// The bytes in the whole statement.
    pub size: u32,
}

impl Extent {
    pub const fn of(length: u32, item_size: u32) -> Extent {
        Extent { length, first_size: item_size, size: length.saturating_mul(item_size) }
    }
}

impl Symbol {
    pub fn is_defined(&self) -> bool {
        !matches!(self.meaning, Meaning::Unknown)
    }

    #[inline]
    pub fn term(&self) -> Option<&Term> {
        if let Meaning::Term(term) = &self.meaning { Some(term) } else { None }
    }

    #[inline]
    pub fn text(&self) -> Option<&Rc<[u8]>> {
        if let Meaning::Text(text) = &self.meaning { Some(text) } else { None }
    }

    #[inline]
    pub fn body(&self) -> Option<&Rc<Body>> {
        if let Meaning::Macro(body) = &self.meaning { Some(body) } else { None }
    }

    /// The type that it is the name of.
    #[inline]
    pub fn named_type(&self) -> Option<Type> {
        self.term().filter(|term| term.kind == TermKind::Type && self.class == Class::Type).map(|term| term.ty)
    }
}

#[derive(Default)]
pub struct Symbols {
    entries: Vec<Symbol>,
    /// By the number of the name.
    globals: Vec<Option<SymbolId>>,
    locals: FxHashMap<(Scope, Name), SymbolId>,
    /// Whether any operator or register has been taken for a name. Most programs are spared the search.
    pub has_taken_keyword: bool,
    /// The names, in lower case, that have ever stood for text. Every word of every line is tried against it.
    pub text_names: Box<Sieve>,
}

impl Symbols {
    #[inline]
    pub fn find(&self, scope: Scope, name: Name) -> Option<SymbolId> {
        match scope {
            Scope::GLOBAL => *self.globals.get(name.index())?,
            _ => self.locals.get(&(scope, name)).copied(),
        }
    }

    #[inline]
    pub fn global(&self, name: Name) -> Option<&Symbol> {
        self.find(Scope::GLOBAL, name).map(|id| &self[id])
    }

    #[inline(never)]
    pub fn is_taken(&self, name: Name) -> bool {
        self.global(name).is_some_and(|symbol| symbol.is_defined() || symbol.is_foreseen)
    }

    /// Finds a name's entry, or makes one with no meaning.
    #[inline]
    pub fn entry(&mut self, scope: Scope, name: Name) -> SymbolId {
        self.find(scope, name).unwrap_or_else(|| self.add(scope, name))
    }

    fn add(&mut self, scope: Scope, name: Name) -> SymbolId {
        let id = SymbolId::at(self.entries.len());
        self.entries.add(Symbol {
            name,
            scope,
            defined_at: Span::new(0, 0),
            class: Class::Label,
            meaning: Meaning::Unknown,
            extent: Extent::of(1, 0),
            was_missed: false,
            was_tested: false,
            is_foreseen: false,
            is_predefined: false,
            starts_an_equate: false,
            has_local_text: false,
        });
        if scope == Scope::GLOBAL {
            self.globals.resize(self.globals.len().max(name.index() + 1), None);
            self.globals[name.index()] = Some(id);
        } else {
            self.locals.insert((scope, name), id);
        }
        id
    }

    pub fn ids(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.entries.len()).map(SymbolId::at)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Symbol> {
        self.entries.iter()
    }
}

impl Index<SymbolId> for Symbols {
    type Output = Symbol;

    #[inline]
    fn index(&self, id: SymbolId) -> &Symbol {
        &self.entries[id.0.get() as usize - 1]
    }
}

impl IndexMut<SymbolId> for Symbols {
    #[inline]
    fn index_mut(&mut self, id: SymbolId) -> &mut Symbol {
        &mut self.entries[id.0.get() as usize - 1]
    }
}
