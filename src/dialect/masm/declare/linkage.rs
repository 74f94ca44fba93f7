//! The names that cross modules: PUBLIC, EXTRN, GLOBAL and COMM.
//!
//! GLOBAL is whichever of the first two fits: public if the module defines the name, and external if it does not.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Halt, Term, TermKind, Type, TypeKind};
use crate::dialect::masm::profile::Linker;
use crate::dialect::masm::symbols::{Class, Extent, Meaning, Scope, SymbolId};
use crate::dialect::masm::syntax::{Cursor, Directive, Language};
use crate::lex::{Kind, Name, Token};
use crate::options::NameCase;
use crate::program::{Combine, Communal, Datum, Fill, Public, Segment};
use crate::source::Span;
use crate::value::{Frame, GroupId, Value};
use crate::x86::{Register, Width};

#[derive(Default)]
pub struct Linkage {
    publics: Vec<(Token, Language)>,
    globals: Vec<Declared>,
    global_types: FxHashMap<Name, Type>,
    /// Where a language is named. A symbol of that name would be meant instead.
    languages: Vec<Token>,
    communals: Vec<(Declared, bool)>,
    /// Names that ASSUME used before they were defined.
    pub(super) assumed_names: Vec<(SymbolId, Span)>,
    /// The .STARTUP that gives the entry point.
    pub(super) startup: Option<Span>,
    /// OPTION PROC:PRIVATE
    pub hides_procedures: bool,
}

#[derive(Clone, Copy)]
struct Declared {
    name: Token,
    language: Language,
    /// None for ABS, which is a number.
    ty: Option<Type>,
    count: u32,
    /// The segment that was open, in which it is believed to lie.
    home: Frame,
}

impl Reader<'_> {
    pub fn linkage_directive(&mut self, directive: Directive, cursor: Cursor) -> Result<()> {
        self.each_in_list(cursor, |reader, cursor| {
            if cursor.rest.is_empty() && directive == Directive::Public {
                return Ok(());
            }
            let has_name_after = |cursor: &Cursor| cursor.rest.get(1).is_some_and(|next| next.kind == Kind::Word);
            let first = cursor.peek();
            let language = has_name_after(cursor).then(|| reader.eat_with(cursor, Language::named)).flatten();
            reader.linkage.languages.extend(language.and(first));
            let distance = has_name_after(cursor)
                .then(|| reader.eat_with(cursor, |word| ["near", "far"].iter().position(|it| *it == word)));
            let (name, language) = (reader.expect_name(cursor)?, language.unwrap_or(reader.segments.language));
            if directive == Directive::Public {
                reader.make_public(name, language);
                return Ok(());
            }
            let declared = reader.declared(name, language, cursor)?;
            match directive {
                Directive::Global => {
                    reader.linkage.global_types.insert(reader.key(name.name), declared.ty.unwrap_or(Type::NONE));
                    reader.linkage.globals.push(declared);
                }
                Directive::Extern => reader.define_external(declared)?,
                _ => {
                    let far_data = reader.in_model(Type { kind: TypeKind::DataPointer, size: 0 }).size > 2;
                    let is_far = distance.flatten().map_or(far_data, |distance| distance == 1);
                    let home = if is_far { Frame::Own } else { reader.assumed_frame(Register::Ds) };
                    reader.linkage.communals.push((declared, is_far));
                    reader.define_external(Declared { home, ..declared })?;
                }
            }
            Ok(())
        })
    }

    fn declared(&mut self, name: Token, language: Language, cursor: &mut Cursor) -> Result<Declared> {
        let mut count = self.bracketed_count(cursor)?.unwrap_or(1);
        let has_type = cursor.eat(Kind::Colon).is_some();
        let ty = match has_type {
            true if self.eat_word(cursor, "abs") => None,
            true => {
                let ty = self.type_at(cursor)?;
                Some(self.declare_with_prototype(name, ty)?.unwrap_or(ty))
            }
            false => Some(Type::NONE),
        };
        if cursor.eat(Kind::Colon).is_some() {
            count = count.saturating_mul(self.count_at(cursor, &[Kind::Comma])?);
        }
        let language = self.language_of_procedure(name.name).unwrap_or(language);
        Ok(Declared { name, language, ty, count, home: self.current_home() })
    }

    fn current_home(&self) -> Frame {
        self.segments.open.last().map_or(Frame::Own, |&segment| Frame::Segment(segment))
    }

    pub fn make_public(&mut self, name: Token, language: Language) {
        self.linkage.publics.push((name, language));
    }

    pub fn make_global(&mut self, name: Token, ty: Type, language: Language) {
        self.linkage.globals.push(Declared { name, language, ty: Some(ty), count: 1, home: Frame::Own });
    }

    /// What GLOBAL has said of a name that is not defined yet.
    pub fn declared_type(&self, id: SymbolId) -> Type {
        self.linkage.global_types.get(&self.symbols[id].name).copied().unwrap_or(Type::NONE)
    }

    fn define_external(&mut self, declared: Declared) -> Result<()> {
        let Declared { name, language, ty, count, home } = declared;
        if self
            .symbols
            .global(self.key(name.name))
            .is_some_and(|known| known.is_defined() && known.class == Class::External)
        {
            return Ok(());
        }
        let value = Value::offset_of(self.program.external(self.linker_name(name, language), name.span));
        let term = ty.map_or(Term { value, ..Term::ZERO }, |ty| Term::address(value, ty, home));
        let id = self.define_term(name, Class::External, term)?;
        self.symbols[id].extent = Extent::of(count, term.ty.size);
        Ok(())
    }

    fn linker_name(&self, name: Token, language: Language) -> String {
        let text = self.names.quote(name.name);
        let keeps_case = self.input.options.case != NameCase::Ignored && language.pushes_backward();
        let text = if keeps_case { text.into_owned() } else { text.to_uppercase() };
        if language.has_underscore() { format!("_{text}") } else { text }
    }

    /// Once the module has been read, it is known which GLOBAL names it defines.
    pub fn adopt_externals(&mut self) {
        for declared in std::mem::take(&mut self.linkage.globals) {
            match self.symbols.global(self.key(declared.name.name)).filter(|symbol| symbol.is_defined()) {
                Some(symbol) if symbol.class != Class::External => self.make_public(declared.name, declared.language),
                _ => {
                    let defined = self.define_external(declared);
                    self.diagnostics.keep(defined);
                }
            }
        }
        for word in std::mem::take(&mut self.linkage.languages) {
            if let Some(symbol) = self.symbols.global(self.key(word.name)).filter(|symbol| symbol.is_defined()) {
                let problem = codes::RESERVED_WORD.at(word.span, "this no longer names a language");
                self.diagnostics.push(problem.label(symbol.defined_at, "the program takes the word for a name here"));
            }
        }
        for (id, at) in std::mem::take(&mut self.linkage.assumed_names) {
            let checked = self.check_assumed(id, at);
            self.diagnostics.keep(checked);
        }
    }

    pub fn export(&mut self) {
        // The next reading may want any equate's value.
        for id in self.symbols.ids() {
            if let Meaning::Pending(_) = self.symbols[id].meaning
                && let Err(Halt::Failed(problem)) = self.symbol_term(id, self.symbols[id].defined_at)
                && (self.symbols[id].class == Class::Assigned || problem.code == &codes::LIMIT_EXCEEDED)
            {
                self.diagnostics.push(problem);
            }
        }
        let (mut exported, mut linker_names) = (FxHashSet::default(), FxHashSet::default());
        for (name, language) in std::mem::take(&mut self.linkage.publics) {
            let id = self.symbols.entry(Scope::GLOBAL, self.key(name.name));
            // Names that differ only in case are one to the linker.
            if exported.insert(id)
                && linker_names.insert(self.linker_name(name, language))
                && self.symbols[id].class != Class::External
            {
                match self.symbol_term(id, name.span) {
                    Ok(term) => self.publish(name, language, &term, self.symbols[id].defined_at),
                    Err(halt) => self.report(halt),
                }
            }
        }
        for (declared, is_far) in std::mem::take(&mut self.linkage.communals) {
            let size = declared.ty.map_or(0, |ty| ty.size).saturating_mul(declared.count);
            let name = self.linker_name(declared.name, declared.language);
            self.program.communals.push(Communal { name, size, is_far, declared_at: declared.name.span });
        }
        if self.module + 1 == self.input.modules.len() {
            let allotted = self.allot_communals();
            self.diagnostics.keep(allotted);
        }
    }

    fn publish(&mut self, name: Token, language: Language, term: &Term, defined_at: Span) {
        let group = self.group_of(term.home).filter(|_| term.kind == TermKind::Address);
        let value = group.map_or(term.value, |group| term.value.in_frame(group));
        self.program.publics.push(Public { name: self.linker_name(name, language), value, defined_at });
    }

    /// A COMM variable that no module defines gets room after all else, as much as any module asked for.
    fn allot_communals(&mut self) -> Result<()> {
        let (communals, mut segments) = (std::mem::take(&mut self.program.communals), [None, None]);
        let mut sizes: FxHashMap<&str, u32> = FxHashMap::default();
        for communal in &communals {
            sizes.entry(&communal.name).and_modify(|size| *size = communal.size.max(*size)).or_insert(communal.size);
        }
        for public in &self.program.publics {
            sizes.remove(public.name.as_str());
        }
        let is_link = self.profile.linker == Linker::Link;
        let dgroup =
            self.program.groups.iter().position(|group| group.name == "DGROUP").map(|index| GroupId(index as u16));
        for communal in &communals {
            let Some(size) = sizes.remove(communal.name.as_str()) else { continue };
            let (at, name, group) = (
                communal.declared_at,
                if communal.is_far { "FAR_COMMON" } else { "C_COMMON" },
                dgroup.filter(|_| !communal.is_far),
            );
            let blank = Segment::new(name, Width::Bits16, at);
            let segment = Segment {
                class: if is_link && !communal.is_far { "BSS" } else { name }.into(),
                module: self.module + 1,
                alignment: if communal.is_far || is_link { 16 } else { 2 },
                combine: Combine::Public,
                group,
                ..blank
            };
            let known = &mut segments[usize::from(communal.is_far)];
            let id = *known.insert(known.map_or_else(|| self.program.add_segment(segment), Ok)?);
            self.program.select(id);
            if is_link && size.is_multiple_of(2) {
                self.program.align(2, Fill::Reserved, at);
            }
            let here = self.program.here();
            let value = group.map_or(here, |group| here.in_frame(Frame::Group(group)));
            self.program.publics.push(Public { name: communal.name.clone(), value, defined_at: at });
            self.program.data(vec![Datum::Reserved(size)], at)?;
        }
        Ok(())
    }
}
