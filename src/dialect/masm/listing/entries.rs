//! What the symbol table says about each name, and what an equate's line says about its value.
//!
//! Most of it is read off the symbols when the module ends. What the reader does not keep is noted at the definition.

use rustc_hash::FxHashMap;

use super::Lister;
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, TermKind, Type, TypeKind};
use crate::dialect::masm::symbols::{Class, Meaning, Scope, Symbol, SymbolId};
use crate::dialect::masm::syntax::{Cursor, Directive, Expr, Terminal, Unary};
use crate::lex::{Kind, Name, Token, span_of};
use crate::program::Place;
use crate::program::listed::{Counter, Entry, Figure, Note, Subject, type_name};
use crate::source::Span;
use crate::value::{Frame, Part, Value};
use crate::x86::{Cpu, Register};

/// What the narrowest table has room for.
const LONGEST_FILE_NAME: usize = 23;

#[derive(Default)]
pub struct Names {
    details: FxHashMap<SymbolId, Detail>,
    /// Each equate in turn. Its line is written at the end, when the groups and the names further down are known.
    equates: Vec<Equate>,
    /// The fields of the structure that is open.
    fields: Vec<(Name, Term)>,
    structures: FxHashMap<u16, Name>,
    /// The latest type to be defined, and its size.
    last_type: Option<(SymbolId, u32)>,
}

#[derive(Clone)]
enum Detail {
    /// An equate that the reader has worked out, and that TASM keeps as text.
    Text(Span),
    Alias,
    Number(i64),
    /// A number that was worked out from an OFFSET.
    FromOffset(i64),
    /// The segment that was open at an EXTRN, or that SS held at an ARG or a LOCAL.
    Home(Frame),
    Fields(Vec<(Name, Term)>),
    /// The name, the width and the shift of each.
    BitFields(Vec<(Name, u32, i64)>),
    /// How many bits its values need.
    Enum(u32),
}

struct Equate {
    position: usize,
    id: SymbolId,
    meaning: Meaning,
    detail: Option<Detail>,
}

impl Names {
    fn add(&mut self, id: SymbolId, detail: Detail) {
        if let Some(equate) = self.equates.last_mut().filter(|equate| equate.id == id) {
            equate.detail = Some(detail.clone());
        }
        self.details.insert(id, detail);
    }

    pub fn last_size(&self) -> Counter {
        Counter::InStructure(self.last_type.map_or(0, |(_, size)| size))
    }
}

impl Reader<'_> {
    pub(super) fn list_name(&mut self, id: SymbolId, name: Token) {
        self.list_defining(id, name);
        // The segments that .STACK and its kin declare are named by the assembler.
        if self.symbols[id].class != Class::Segment {
            self.list_reserved_name(name, self.symbols[id].class);
        }
        let open = self.segments.open.last().map_or(Frame::Own, |&segment| Frame::Segment(segment));
        let stack = self.assumed_frame(Register::Ss);
        let (Some(lister), symbol) = (&mut self.lister, &self.symbols[id]) else { return };
        let (names, term) = (&mut lister.names, symbol.term().copied().unwrap_or(Term::ZERO));
        match (symbol.class, term.ty.kind) {
            (Class::External, _) if lister.end.is_none() => drop(names.details.insert(id, Detail::Home(open))),
            (Class::OnStack, _) if term.has_registers() => drop(names.details.insert(id, Detail::Home(stack))),
            (Class::Equate | Class::Assigned | Class::OnStack | Class::Text | Class::Alias, _) => {
                names.details.remove(&id);
                if !self.conditions.is_absent_from_last_pass() {
                    let (position, meaning) = (lister.statement.position, symbol.meaning.clone());
                    names.equates.push(Equate { position, id, meaning, detail: None });
                }
            }
            (Class::Field, _) => names.fields.push((symbol.name, term)),
            (Class::Type, kind) => {
                names.last_type = Some((id, term.ty.size));
                if let TypeKind::Structure(structure) = kind
                    && *names.structures.entry(structure.0).or_insert(symbol.name) == symbol.name
                {
                    names.details.insert(id, Detail::Fields(std::mem::take(&mut names.fields)));
                }
            }
            _ => {}
        }
    }

    /// Notes what only the whole directive tells about the name that it has defined.
    pub(super) fn list_declaration(&mut self, directive: Directive, name: Option<Token>, cursor: Cursor) {
        let Some((name, id)) = name.and_then(|name| Some((name, self.symbol_named(name.name)?))) else { return };
        if matches!(directive, Directive::Segment | Directive::Group) && self.symbols[id].defined_at == name.span {
            self.list_reserved_name(name, Class::Segment);
        }
        let Some(lister) = &self.lister else { return };
        let is_own = |equate: &&Equate| equate.position == lister.statement.position;
        let own = lister.names.equates.iter().rev().take_while(is_own);
        let detail = match directive {
            Directive::Equ if own.clone().next().is_some() => self.written_equate(&self.symbols[id], cursor),
            Directive::Enum => {
                let values = own.filter_map(|member| self.symbols[member.id].term());
                let highest = values.map(|term| term.value.number.unsigned_abs()).max().unwrap_or(0);
                Some(Detail::Enum(u64::BITS - highest.leading_zeros()))
            }
            Directive::Record => {
                let named = cursor.rest.windows(2).filter(|pair| pair[1].kind == Kind::Colon);
                let fields = named.filter_map(|pair| self.symbols.global(self.key(pair[0].name)));
                let described = fields.filter_map(|it| Some((it.name, it.extent.length, it.term()?.value.number)));
                Some(Detail::BitFields(described.collect()))
            }
            _ => None,
        };
        if let (Some(detail), Some(lister)) = (detail, &mut self.lister) {
            lister.names.add(id, detail);
        }
    }

    /// An equate has been given `written`, by the expression that was parsed last. TASM remembers an OFFSET in it, and
    /// cuts it to 16 bits without making it negative.
    #[inline]
    pub fn list_value(&mut self, id: SymbolId, written: i64) {
        let (Some(lister), Some(term)) = (&mut self.lister, self.symbols[id].term()) else { return };
        let is_offset = |&(_, terminal, _): &(u32, Terminal, u32)| match terminal {
            Terminal::Leaf(leaf) => matches!(self.tree.expr(leaf), Expr::Symbol(other)
                if matches!(lister.names.details.get(&other), Some(Detail::FromOffset(_)))),
            _ => terminal == Terminal::Prefix(Unary::Offset),
        };
        match term.as_constant() {
            Some(number) if self.terminals.iter().any(is_offset) => lister.names.add(id, Detail::FromOffset(number)),
            _ if term.value.number < 0 && written > 0 => {
                lister.names.add(id, Detail::Number(term.value.number & 0xFFFF))
            }
            _ => {}
        }
    }

    /// To TASM a lone word is an alias, and what has a register in it or is too big for the processor is text.
    fn written_equate(&self, symbol: &Symbol, cursor: Cursor) -> Option<Detail> {
        let written = span_of(cursor.rest).filter(|_| !self.is_ideal() && !self.profile.has_microsoft_macros())?;
        let is_too_big = |term: &Term| term.value.number.unsigned_abs() > 0xFFFF && self.context.mode.cpu < Cpu::I386;
        match (cursor.rest, symbol.term()) {
            ([word], None) if word.kind == Kind::Word && !self.has_text_to_replace(cursor.rest) => Some(Detail::Alias),
            (_, Some(term)) if term.has_registers() || is_too_big(term) => Some(Detail::Text(written)),
            _ => None,
        }
    }

    pub(super) fn list_entries(&self, lister: &mut Lister) {
        for Equate { position, id, meaning, detail } in &lister.names.equates {
            let meaning = if let Meaning::Pending(_) = meaning { &self.symbols[*id].meaning } else { meaning };
            let figure = match (detail, meaning) {
                (Some(Detail::Alias), _) => continue,
                (Some(Detail::Number(number)), _) => self.figure_of(&Term::number(*number)),
                (Some(Detail::FromOffset(number)), _) => Figure::number("OFFSET ", Value::constant(*number)),
                (Some(Detail::Text(text)), _) => Figure::text([b" ", self.sources.text(*text)].concat()),
                (_, Meaning::Text(text)) => Figure::text([b" ", &text[..]].concat()),
                (_, Meaning::Term(term)) => self.figure_of(term),
                _ => continue,
            };
            lister.listed.notes.push((*position, Note::Value(figure)));
        }
        let publics: FxHashMap<Span, &str> = self.program.publics.iter().map(|it| (it.defined_at, &*it.name)).collect();
        lister.listed.entries.reserve(self.symbols.iter().count());
        for id in self.symbols.ids() {
            let symbol = &self.symbols[id];
            let Some(subject) = self.subject_of(symbol, lister.names.details.get(&id), &lister.names) else { continue };
            let mut name = self.spelling(symbol.name);
            if symbol.is_predefined {
                name.make_ascii_uppercase();
            }
            let linked = self.external_name(symbol).or_else(|| publics.get(&symbol.defined_at).copied());
            if let Some(linked) = linked.filter(|linked| !linked.as_bytes().eq_ignore_ascii_case(&name)) {
                name.extend(format!(" ({linked})").bytes());
            }
            lister.listed.entries.push(Entry { key: id.index(), name, subject });
        }
    }

    fn spelling(&self, name: Name) -> Vec<u8> {
        let text = self.names.text(name);
        if self.naming.keeps_case { text.to_vec() } else { text.to_ascii_uppercase() }
    }

    fn external_name(&self, symbol: &Symbol) -> Option<&str> {
        let place = symbol.term().filter(|_| symbol.class == Class::External)?.value.anchor?.place;
        let Place::External(index) = self.program.place(place) else { return None };
        Some(&self.program.externals[index as usize].name)
    }

    fn subject_of(&self, symbol: &Symbol, detail: Option<&Detail>, names: &Names) -> Option<Subject> {
        let home = if let Some(&Detail::Home(home)) = detail { home } else { Frame::Own };
        let term = match (&symbol.meaning, detail) {
            _ if symbol.class == Class::Macro => return Some(Subject::Macro),
            (_, Some(Detail::Text(text))) => {
                return Some(Subject::Symbol("Text", Figure::text(self.sources.text(*text))));
            }
            (Meaning::Text(text), Some(Detail::Alias)) => {
                let name = if self.naming.keeps_case { text.to_vec() } else { text.to_ascii_uppercase() };
                return Some(Subject::Symbol("Alias", Figure::text(name)));
            }
            // A name that DOS could not hold would take a second row, and move every page after it.
            (Meaning::Text(text), _)
                if text.len() > LONGEST_FILE_NAME
                    && self.names.text(symbol.name).ends_with(b"filename")
                    && symbol.is_predefined =>
            {
                let quote: &[u8] = if text.starts_with(b"\"") { b"\"" } else { b"" };
                return Some(Subject::Symbol(
                    "Text",
                    Figure::text([&text[..LONGEST_FILE_NAME - 4], b"...", quote].concat()),
                ));
            }
            (Meaning::Text(text), _) => return Some(Subject::Symbol("Text", Figure::text(&text[..]))),
            (Meaning::Term(term), _) => term,
            _ => return None,
        };
        Some(match (symbol.class, detail) {
            (Class::Field | Class::BitField, _) => return None,
            // A GLOBAL that is neither defined nor used.
            (Class::External, _) if detail.is_none() && !symbol.was_missed => return None,
            (Class::Segment, _) => match term.home {
                Frame::Segment(segment) => Subject::Segment(segment),
                Frame::Group(group) => Subject::Group(group),
                Frame::Own => return None,
            },
            (Class::Type, Some(Detail::Fields(fields))) => Subject::Structure(self.field_rows(fields, names)),
            (Class::Type, Some(Detail::BitFields(fields))) => {
                let row = |&(name, width, shift): &_| (self.spelling(name), format!("{width:02X}    {shift:02X}"));
                Subject::Record(fields.iter().map(row).collect())
            }
            (Class::Type, Some(Detail::Enum(bits))) => Subject::Symbol("Enum", Figure::text(format!("{bits:02X}"))),
            (Class::Type, _) => Subject::Symbol("Typedef", Figure::default()),
            (Class::External, _) if term.kind == TermKind::Number => {
                Subject::Symbol("Abs", Figure::text("---- Extern"))
            }
            (Class::External, _) => {
                let home = if term.home == Frame::Own { home } else { term.home };
                let frame = self.outer_frame_name(home).unwrap_or("----");
                let text = [frame.as_bytes(), b":---- Extern", &self.structure_name(term.ty, names)].concat();
                Subject::Symbol(name_of(term.ty), Figure::text(text))
            }
            (Class::Label | Class::Procedure | Class::Variable, _) => Subject::Symbol(
                name_of(term.ty),
                Figure { after: self.structure_name(term.ty, names), ..self.figure_of(term) },
            ),
            (_, Some(Detail::Number(number))) => Subject::Symbol("Number", self.figure_of(&Term::number(*number))),
            (_, Some(Detail::FromOffset(number))) => {
                Subject::Symbol("Number", Figure::number("OFFSET ", Value::constant(*number)))
            }
            (Class::OnStack, _) => Subject::Symbol("Number", self.figure_of(&Term { home, ..*term })),
            _ => Subject::Symbol("Number", self.figure_of(term)),
        })
    }

    fn field_rows(&self, fields: &[(Name, Term)], names: &Names) -> Vec<(Vec<u8>, String)> {
        let row = |(name, term): &(Name, Term)| {
            let structure = String::from_utf8_lossy(&self.structure_name(term.ty, names)).into_owned();
            (self.spelling(*name), format!("{:7}{:04X}{structure}", name_of(term.ty), term.value.number))
        };
        fields.iter().map(row).collect()
    }

    /// With a space before it; and nothing for any other type.
    fn structure_name(&self, ty: Type, names: &Names) -> Vec<u8> {
        let TypeKind::Structure(id) = ty.kind else { return Vec::new() };
        names.structures.get(&id.0).map_or(Vec::new(), |&name| [&b" "[..], &self.spelling(name)].concat())
    }

    /// A segment goes by the name of its group where offsets count from that.
    fn outer_frame_name(&self, home: Frame) -> Option<&str> {
        let group = self.group_of(home).filter(|_| self.context.counts_from_group);
        (home != Frame::Own).then(|| self.frame_name(group.unwrap_or(home)))
    }

    fn figure_of(&self, term: &Term) -> Figure {
        let value = self.program.resolve(term.value);
        let home = self.program.segment_of(value).map_or(term.home, Frame::Segment);
        let named = value.anchor.map(|anchor| anchor.frame).filter(|&frame| frame != Frame::Own);
        let named = named.or(Some(term.home)
            .filter(|&home| term.has_named_frame && home != Frame::Own || term.kind == TermKind::Segment));
        let frame = named.map(|frame| self.frame_name(frame)).or_else(|| self.outer_frame_name(home));
        let prefix = frame.map_or(Vec::new(), |frame| [frame.as_bytes(), b":"].concat());
        match (term.kind, value.anchor.map(|anchor| anchor.part)) {
            (TermKind::Register(register), _) => Figure::text(register.name().to_uppercase()),
            (_, Some(Part::Paragraph)) => Figure::text(frame.unwrap_or_default()),
            _ if term.has_registers() => self.indexed_figure(term, prefix),
            (TermKind::Address, None) => Figure { after: b"]".into(), ..Figure::number("[", value) },
            (_, None) => Figure::number("", value),
            (TermKind::Address, _) => match term.segment {
                Some(register) => Figure::number(register.name().to_uppercase() + ":", value),
                None => Figure::number(prefix, value),
            },
            _ => Figure::number([b"OFFSET ", &prefix[..]].concat(), value),
        }
    }

    /// `[DGROUP:SI+BX-0002]`
    fn indexed_figure(&self, term: &Term, frame: Vec<u8>) -> Figure {
        let scale = if term.scale > 1 { format!("*{:04X}", term.scale) } else { String::new() };
        let index = term.index.map(|index| index.name().to_uppercase() + &scale);
        let registers: Vec<String> = index.into_iter().chain(term.base.map(|it| it.name().to_uppercase())).collect();
        let offset = self.program.offset_of(term.value).map_or(term.value.number, |(_, offset)| offset);
        let registers = registers.join("+") + if offset > 0 { "+" } else { "" };
        let before = [b"[", &frame[..], registers.as_bytes()].concat();
        let number: Option<Value> = (offset != 0).then_some(term.value);
        Figure { before, number, after: b"]".into() }
    }

    /// The symbol that a name means here, if it has been met. Unlike the reader's own search, this adds none.
    pub fn symbol_named(&self, name: Name) -> Option<SymbolId> {
        let key = self.key(name);
        self.symbols.find(self.local_scope(), key).or_else(|| self.symbols.find(Scope::GLOBAL, key))
    }
}

fn name_of(ty: Type) -> &'static str {
    match ty.kind {
        TypeKind::Near => "Near",
        TypeKind::Far => "Far",
        TypeKind::Structure(_) => "Struct",
        TypeKind::None if ty.size == 0 => "NoType",
        _ => type_name(ty.size),
    }
}
