//! Which symbol a name stands for, and defining one.
//!
//! Most names are global. `@@x` is local to its procedure or to the stretch between two labels; `@F` and `@B` are the
//! nearest `@@`; and in MASM every label is private to its procedure.

use super::Reader;
use super::expression::{Term, TermKind, Type};
use super::profile::Profile;
use super::symbols::{Class, Meaning, Scope, SymbolId};
use super::syntax::{Head, Role, Shape};
use crate::diagnostic::{Result, codes};
use crate::lex::{Name, Token};
use crate::options::NameCase;
use crate::program::SymbolKind;
use crate::x86::Register;

pub struct Naming {
    pub keeps_case: bool,
    /// What local names start with, once they are allowed.
    pub local_prefix: Option<[u8; 2]>,
    pub has_anonymous_labels: bool,
    pub has_private_labels: bool,
    pub has_private_fields: bool,
    /// TASM's two switches that together imitate MASM 5.1.
    pub is_masm51: bool,
    pub has_quirks: bool,
    /// Reserved words that the program has given up.
    pub retired_words: Vec<Name>,
    /// The scope of local names outside any procedure.
    pub stretch: Scope,
    /// How many `@@` labels there have been.
    anonymous: u32,
    scopes: u32,
}

impl Naming {
    pub fn new(profile: &Profile, case: NameCase) -> Naming {
        Naming {
            keeps_case: case == NameCase::Kept,
            local_prefix: None,
            has_anonymous_labels: profile.has_private_labels,
            has_private_labels: profile.has_private_labels,
            has_private_fields: profile.has_private_fields,
            is_masm51: false,
            has_quirks: false,
            retired_words: Vec::new(),
            stretch: Scope(1),
            anonymous: 0,
            scopes: 1,
        }
    }

    pub fn new_scope(&mut self) -> Scope {
        self.scopes += 1;
        Scope(self.scopes)
    }
}

impl Reader<'_> {
    /// A name as the symbol table compares it.
    #[inline]
    pub fn key(&self, name: Name) -> Name {
        if self.naming.keeps_case { self.key_with_case(name) } else { self.names.folded(name) }
    }

    /// The assembler's own names, such as `@data`, ignore case always.
    #[inline(never)]
    fn key_with_case(&self, name: Name) -> Name {
        let folded = self.names.folded(name);
        if self.symbols.global(folded).is_some_and(|symbol| symbol.is_predefined) { folded } else { name }
    }

    pub fn has_private_fields(&self) -> bool {
        self.naming.has_private_fields || self.is_ideal()
    }

    /// The symbol that a name means here.
    #[inline]
    pub fn symbol_for(&mut self, name: Name) -> SymbolId {
        let key = self.key(name);
        if let Some(local) = self.local_entry(key) {
            return local;
        }
        if let Some(scope) = self.procedures.private_scope() {
            let is_plain_global =
                self.symbols.global(key).is_some_and(|it| it.is_defined() && it.class != Class::Label);
            if let Some(known) = self.symbols.find(scope, key) {
                return known;
            } else if !is_plain_global {
                self.symbols.entry(Scope::GLOBAL, key);
                return self.symbols.entry(scope, key);
            }
        }
        self.symbols.entry(Scope::GLOBAL, key)
    }

    #[inline]
    fn local_entry(&mut self, key: Name) -> Option<SymbolId> {
        if self.naming.local_prefix.is_none() && !self.naming.has_anonymous_labels {
            return None;
        }
        let text = self.names.text(key);
        if self.naming.has_anonymous_labels
            && let [b'@', way @ (b'f' | b'F' | b'b' | b'B')] = *text
        {
            let number = self.naming.anonymous + u32::from(way.eq_ignore_ascii_case(&b'f'));
            return Some(self.anonymous_label(number));
        }
        let is_local = self.naming.local_prefix.is_some_and(|prefix| text.len() > 2 && text.starts_with(&prefix));
        is_local.then(|| self.symbols.entry(self.local_scope(), key))
    }

    pub fn local_scope(&self) -> Scope {
        self.procedures.scope().unwrap_or(self.naming.stretch)
    }

    fn anonymous_label(&mut self, number: u32) -> SymbolId {
        let name = self.names.intern(b"@@");
        self.symbols.entry(Scope(u32::MAX - number), name)
    }

    /// The global that a procedure's name for something stands for, if the procedure never defines it.
    pub fn outer_symbol(&self, id: SymbolId) -> Option<SymbolId> {
        let symbol = &self.symbols[id];
        self.symbols.find(Scope::GLOBAL, symbol.name).filter(|_| symbol.scope != Scope::GLOBAL)
    }

    /// `name:`, or `name::` for one that is visible outside its procedure.
    #[inline]
    pub fn define_label(&mut self, name: Token, is_global: bool) -> Result<()> {
        self.open_frame();
        let term = match self.here(Type::NEAR, name.span) {
            Ok(term) => term,
            // Defined all the same, so that its uses are not errors too.
            Err(problem) => return self.define_term(name, Class::Label, Term::ZERO).and(Err(problem)),
        };
        let key = self.key(name.name);
        let id = match self.procedures.private_scope().filter(|_| !is_global) {
            _ if self.naming.has_anonymous_labels && self.names.text(key) == b"@@" => {
                self.naming.anonymous += 1;
                self.anonymous_label(self.naming.anonymous)
            }
            Some(scope) => self.local_entry(key).unwrap_or_else(|| self.symbols.entry(scope, key)),
            None => self.entry_to_define(key),
        };
        self.end_stretch(id);
        self.define_as(id, name, Class::Label, Meaning::Term(term))
    }

    /// An ordinary label or a procedure ends the scope of the local names above it.
    #[inline]
    pub fn end_stretch(&mut self, id: SymbolId) {
        if self.symbols[id].scope == Scope::GLOBAL && self.procedures.scope().is_none() {
            self.naming.stretch = self.naming.new_scope();
        }
    }

    #[inline]
    pub fn entry_to_define(&mut self, key: Name) -> SymbolId {
        self.local_entry(key).unwrap_or_else(|| self.symbols.entry(Scope::GLOBAL, key))
    }

    pub fn define(&mut self, name: Token, class: Class, meaning: Meaning) -> Result<SymbolId> {
        let key = self.key(name.name);
        let id = match self.procedures.private_scope().filter(|_| class == Class::OnStack) {
            Some(scope) => self.symbols.entry(scope, key),
            None => self.entry_to_define(key),
        };
        self.define_as(id, name, class, meaning).map(|()| id)
    }

    pub fn define_term(&mut self, name: Token, class: Class, term: Term) -> Result<SymbolId> {
        self.define(name, class, Meaning::Term(term))
    }

    #[inline]
    pub fn define_as(&mut self, id: SymbolId, name: Token, class: Class, mut meaning: Meaning) -> Result<()> {
        if let Role::Register(register) = self.names.keyword(name.name).role(self.context.syntax)
            && self.profile.ignores_register_as_name
            && register != Register::St0
            && register.cpu() <= self.context.mode.cpu
            && class != Class::Field
        {
            let message = format!(
                "`{}` is a register, and goes on meaning that wherever it is used",
                self.sources.quote(name.span)
            );
            return self.tolerate(
                !register.is_segment(),
                codes::RESERVED_WORD.at(name.span, message).help("choose another name"),
            );
        }
        let symbol = &self.symbols[id];
        if symbol.is_defined() && !symbol.is_foreseen {
            self.check_redefinition(id, name, class, &meaning)?;
        } else if symbol.scope == Scope::GLOBAL {
            self.check_first_definition(id, name, class);
        }
        if let Meaning::Term(term) = &mut meaning {
            let kind = match class {
                Class::Label | Class::Procedure => Some(SymbolKind::Label),
                Class::Variable => Some(SymbolKind::Variable(term.ty.size)),
                Class::Equate | Class::Assigned => Some(SymbolKind::Constant),
                _ => None,
            };
            if let Some(kind) = kind {
                self.program.note_symbol(name.span, term.value, kind);
            }
            if kind != Some(SymbolKind::Constant) {
                term.symbol = Some(id);
            }
        }
        let checked = match &meaning {
            Meaning::Term(term) if matches!(class, Class::Label | Class::Procedure) => {
                self.check_code_label(term, name.span)
            }
            _ => Ok(()),
        };
        let symbol = &mut self.symbols[id];
        (symbol.class, symbol.meaning, symbol.defined_at, symbol.is_foreseen) = (class, meaning, name.span, false);
        self.list_definition(id, name);
        checked
    }

    /// A definition can change how lines above it should have been read.
    #[inline]
    fn check_first_definition(&mut self, id: SymbolId, name: Token, class: Class) {
        let (word, syntax) = (self.names.keyword(name.name), self.context.syntax);
        let symbol = &self.symbols[id];
        let was_missed = symbol.was_missed;
        let is_late_text = class == Class::Text && symbol.starts_an_equate;
        let is_news =
            was_missed && !self.earlier.and_then(|it| it.symbols.global(symbol.name)).is_some_and(|it| it.was_missed);
        if symbol.was_tested || is_late_text || (was_missed && class == Class::Macro) {
            self.depends_on_pass(name.span);
        }
        // One equate from further down may name another, so this can happen in any reading.
        if is_news && matches!(class, Class::Text | Class::Alias | Class::Macro) {
            self.program.read_again(name.span);
        }
        if word.head(syntax) == Head::None && word.role(syntax) == Role::None {
            return;
        }
        self.repeats.forget();
        if self.hides_keyword(name.name) {
            self.symbols.has_taken_keyword = true;
            self.read_again(name.span);
        }
        let is_retired = self.naming.retired_words.contains(&self.names.folded(name.name));
        if !is_retired && !matches!(class, Class::Macro | Class::Segment) {
            let message = format!("`{}` is a reserved word, and is used as a name", self.sources.quote(name.span));
            self.diagnostics.push(codes::RESERVED_NAME.at(name.span, message));
        }
    }

    /// Whether a symbol of this name changes how a line is taken apart.
    fn hides_keyword(&self, name: Name) -> bool {
        let (word, syntax) = (self.names.keyword(name), self.context.syntax);
        word.role(syntax) != Role::None
            || matches!(word.head(syntax), Head::Directive(directive) if directive.shape() != Shape::Unnamed)
    }

    fn check_redefinition(&self, id: SymbolId, name: Token, class: Class, meaning: &Meaning) -> Result<()> {
        let symbol = &self.symbols[id];
        let place = |term: &Term| self.program.offset_of(term.value).ok_or(term.value);
        let is_same = matches!((&symbol.meaning, meaning), (Meaning::Term(old), Meaning::Term(new)) if place(old) == place(new) && (old.ty == new.ty || class == Class::Field));
        match (symbol.class, class) {
            (Class::Assigned, Class::Assigned) | (Class::OnStack, Class::OnStack) | (Class::Macro, Class::Macro) => {
                Ok(())
            }
            (Class::Text | Class::Alias, Class::Text | Class::Alias) => Ok(()),
            (Class::Equate | Class::Assigned, Class::Equate) | (Class::Field, Class::Field) if is_same => Ok(()),
            (Class::Label | Class::Procedure | Class::Variable, Class::Label | Class::Procedure | Class::Variable)
                if is_same =>
            {
                Ok(())
            }
            _ => {
                let text = self.sources.quote(name.span);
                let problem = codes::DUPLICATE_SYMBOL.at(name.span, format!("`{text}` is already defined"));
                if symbol.is_predefined {
                    return Err(problem.help("the assembler defines it"));
                }
                let is_same_line = self.sources.written_at(symbol.defined_at) == self.sources.written_at(name.span);
                let problem = problem.label(symbol.defined_at, "first defined here");
                Err(match (symbol.class, class) {
                    _ if is_same_line && self.lines.is_in_macro() => {
                        problem.help(format!("each call defines it again: start the macro with `local {text}`"))
                    }
                    (Class::Equate, _) => problem.help("a name whose value changes is defined with `=`, every time"),
                    _ if self.sources.text(symbol.defined_at) != self.sources.text(name.span) => {
                        problem.help("letter case does not tell names apart")
                    }
                    _ => problem,
                })
            }
        }
    }

    /// Lends this reading what the last one met too late: macros and text equates that are used above their
    /// definitions, and names that take a reserved word's place.
    pub fn foresee_names(&mut self) {
        let Some(earlier) = self.earlier else { return };
        for known in earlier.symbols.iter().filter(|known| known.is_defined()) {
            let is_textual = known.was_missed && (known.text().is_some() || known.body().is_some());
            if is_textual || known.scope == Scope::GLOBAL && self.hides_keyword(known.name) {
                let id = self.symbols.entry(known.scope, known.name);
                self.symbols.has_taken_keyword = true;
                self.symbols[id].is_foreseen = true;
                if is_textual {
                    let symbol = &mut self.symbols[id];
                    (symbol.class, symbol.meaning, symbol.was_missed) = (known.class, known.meaning.clone(), true);
                    self.note_text(id);
                }
            }
        }
    }

    /// The term of a name that is already a segment's or a group's.
    pub fn frame_named(&self, name: Name) -> Option<Term> {
        self.symbols.global(self.key(name))?.term().copied().filter(|term| term.kind == TermKind::Segment)
    }
}
