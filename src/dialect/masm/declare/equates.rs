//! EQU and `=`, and the names that the assembler defines itself.
//!
//! `=` always gives a value. EQU gives one if its operand is an expression, and otherwise stands for its text; in Ideal
//! mode it always stands for text.

use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Halt, Term, TermKind};
use crate::dialect::masm::symbols::{Class, Meaning, Scope};
use crate::dialect::masm::syntax::{Cursor, Expr, Head, NodeId, Role};
use crate::lex::{Kind, Token, span_of, unquote};
use crate::source::Span;
use crate::x86::{Cpu, Size};

impl Reader<'_> {
    pub fn assign(&mut self, name: Token, cursor: Cursor) -> Result<()> {
        if let Some(wide) = cursor
            .rest
            .iter()
            .find(|&&token| self.has_narrow_symbols() && cursor.rest.len() == 1 && self.is_too_wide(token))
        {
            let problem = codes::VALUE_OUT_OF_RANGE.at(wide.span, "before the 386, `=` holds only 16 bits");
            return Err(problem.help("use EQU, which keeps a longer number as text"));
        }
        let node = self.parse_expression(cursor.rest, cursor.last)?;
        match self.evaluate(node) {
            Ok(term) => self.define_value(name, Class::Assigned, term),
            Err(Halt::Forward) => self.define_pending(name, Class::Assigned, node),
            Err(Halt::Failed(problem)) => Err(problem),
        }
    }

    pub fn equate(&mut self, name: Token, cursor: Cursor) -> Result<()> {
        if let Some(text) = self.lone_bracketed(self.text_after(cursor.last)) {
            return self.define_text(name, Class::Text, text);
        }
        if self.is_ideal() {
            return self.ideal_equate(name, cursor.rest);
        }
        let mut tokens = cursor.rest.to_vec();
        let is_alias = matches!(tokens[..], [only] if only.kind == Kind::Word && self.is_plain_name(only));
        let is_text = self
            .symbols
            .global(self.key(name.name))
            .is_some_and(|symbol| symbol.text().is_some() && !symbol.is_foreseen);
        if is_alias && !self.profile.has_microsoft_macros() && !self.has_text_to_replace(&tokens) {
            return self.define_text(name, Class::Alias, self.sources.text(tokens[0].span).to_vec());
        }
        self.replace_text(&mut tokens, usize::MAX)?;
        let is_keyword = matches!(tokens[..], [only] if self.head(only) != Head::None && !self.symbols.is_taken(self.key(only.name)));
        if !(is_text || is_keyword || tokens.iter().any(|&token| self.is_too_wide(token)))
            && let Ok(node) = self.parse_expression(&tokens, cursor.last)
        {
            match self.evaluate(node) {
                Ok(term) if self.can_be_equated(&term, node) => return self.define_value(name, Class::Equate, term),
                Err(Halt::Forward) if !is_alias && !self.profile.has_microsoft_macros() => {
                    return self.define_pending(name, Class::Equate, node);
                }
                Err(Halt::Failed(problem)) if problem.code == &codes::LIMIT_EXCEEDED => {
                    return Err(problem);
                }
                _ => {}
            }
        }
        let text = span_of(&tokens).map_or(Vec::new(), |span| self.sources.text(span).to_vec());
        self.define_text(name, Class::Text, text)
    }

    /// In Ideal mode EQU keeps its text as written. Only another equate's name, standing alone, is replaced at once.
    fn ideal_equate(&mut self, name: Token, tokens: &[Token]) -> Result<()> {
        let mut text = span_of(tokens).map_or(Vec::new(), |span| self.sources.text(span).to_vec());
        if let Some(first) = tokens.first().filter(|first| first.kind == Kind::Word && self.is_plain_name(**first)) {
            let id = self.symbol_for(first.name);
            let symbol = &mut self.symbols[id];
            symbol.starts_an_equate |= (!symbol.is_defined() || symbol.is_foreseen) && first.name != name.name;
            if let Some(other) = symbol.text().filter(|_| tokens.len() == 1) {
                text = other.to_vec();
            }
        }
        self.define_text(name, Class::Text, text)
    }

    /// Before the 386, TASM's symbols hold 16 bits and a sign.
    fn has_narrow_symbols(&self) -> bool {
        self.profile.has_narrow_symbols && self.context.mode.cpu < Cpu::I386
    }

    /// Whether a number or a string is more than a symbol can hold.
    fn is_too_wide(&self, token: Token) -> bool {
        let most_bytes = if self.has_narrow_symbols() { 2 } else { 4 };
        match token.kind {
            Kind::Number => self.number(token.span).is_ok_and(|number| number >> (8 * most_bytes) != 0),
            Kind::String => {
                unquote(self.sources.text(token.span)).0.len() > most_bytes.min(self.profile.longest_string_as_number)
            }
            _ => false,
        }
    }

    fn is_plain_name(&self, token: Token) -> bool {
        self.role(token) == Role::None && self.head(token) == Head::None
    }

    fn can_be_equated(&self, term: &Term, node: NodeId) -> bool {
        let is_type_word = matches!(self.tree.expr(node), Expr::Type(_) | Expr::Symbol(_))
            && matches!(term.kind, TermKind::Type | TermKind::Segment);
        !(matches!(term.kind, TermKind::Register(_))
            || is_type_word
            || term.has_registers() && self.profile.has_microsoft_macros())
    }

    fn define_value(&mut self, name: Token, class: Class, mut term: Term) -> Result<()> {
        let (number, written) = (term.signed_value().number, term.value.number);
        if self.has_narrow_symbols() && term.value.number.unsigned_abs() > 0xFFFF {
            term.value.number = if Size::Word.holds(number) { number } else { number % 0x1_0000 };
            if term.value.number != number {
                let message =
                    format!("before the 386 a symbol holds 16 bits, so {number} becomes {}", term.value.number);
                self.diagnostics.push(codes::VALUE_TRUNCATED.at(name.span, message));
            }
        }
        let kind = if term.kind == TermKind::Type { TermKind::Number } else { term.kind };
        let id = self.define_term(name, class, Term { kind, is_bracketed: false, ..term })?;
        self.list_value(id, written);
        Ok(())
    }

    fn define_pending(&mut self, name: Token, class: Class, node: NodeId) -> Result<()> {
        self.keep_expression(node);
        self.define(name, class, Meaning::Pending(node)).map(drop)
    }

    pub fn predefine_as(&mut self, name: &str, class: Class, meaning: Meaning) {
        let name = self.names.intern(name.as_bytes());
        let id = self.symbols.entry(Scope::GLOBAL, name);
        let symbol = &mut self.symbols[id];
        if symbol.is_predefined || !symbol.is_defined() || symbol.is_foreseen {
            (symbol.class, symbol.meaning, symbol.is_predefined, symbol.is_foreseen) = (class, meaning, true, false);
            symbol.defined_at = Span::new(self.line.start, self.line.start);
            if class == Class::Text {
                self.note_text(id);
            }
        }
    }

    /// `name` is in lower case.
    pub fn predefine_text(&mut self, name: &str, text: impl AsRef<[u8]>) {
        self.predefine_as(name, Class::Text, Meaning::Text(text.as_ref().into()));
    }

    pub fn predefine(&mut self) {
        let (stem, time) = (self.module_name(), crate::clock::Clock::at(self.input.options.unix_time));
        self.predefine_text("@filename", stem.to_uppercase());
        if self.profile.has_microsoft_macros() {
            self.predefine_text("@version", "611");
            self.predefine_text("@date", time.date());
            self.predefine_text("@time", time.time());
        } else {
            self.predefine_text("??filename", format!("\"{stem:8}\""));
            self.predefine_text("??date", format!("\"{}\"", time.date()));
            self.predefine_text("??time", format!("\"{}\"", time.time()));
            self.predefine_as("??version", Class::Assigned, Meaning::Term(Term::number(0x040A)));
        }
        self.predefine_processor();
        for (name, value) in &self.input.options.defines {
            let key = if self.naming.keeps_case { name.clone() } else { name.to_ascii_lowercase() };
            self.predefine_text(&key, value.as_deref().unwrap_or_default());
        }
    }

    pub fn module_name(&self) -> String {
        let (file, _) = self.sources.written_at(self.input.modules[self.module]);
        let stem = self.sources.path(file).file_stem().unwrap_or_default().to_string_lossy();
        stem.replace(|character: char| !u8::try_from(character).is_ok_and(crate::lex::is_name_byte), "_")
    }
}
