//! From the lexer's tokens to the grammar's terminals.
//!
//! A word's meaning depends on where it stands (`AND` starts an instruction, and is an operator after that) and on what
//! the program has defined (`QS EQU CS`). Both are settled here, so the grammar needs no context. Nothing fails here:
//! a token that fits nowhere is passed on as [`Terminal::Misplaced`], and the parser stops at it.

use super::operator::Operator;
use super::reader::Reader;
use super::symbols::Meaning;
use super::words::{Builtin, Directive, Mark, Section, Verbatim, Word};
use crate::lex::{Kind, Name, Token, unquote};
use crate::x86::{Mnemonic, Prefix, Register, Size, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminal {
    Name(Name),
    Number,
    Real,
    String,
    Register(Register),
    Mark(Mark),
    Builtin(Builtin),
    Selector(Operator),
    Product(Operator),
    Sign(Operator),
    Comparison(Operator),
    Negation(Operator),
    Conjunction(Operator),
    Disjunction(Operator),
    Join(Operator),
    Else,
    Dup,
    DupOpen,
    Open,
    Close,
    OpenBracket,
    CloseBracket,
    Comma,
    Colon,
    Ahead,
    Value,
    Prefix(Option<Prefix>),
    If(Mnemonic),
    Mnemonic(Mnemonic),
    Interrupt(u8),
    Data(Size),
    Equate(bool),
    Synonym(Word),
    Int,
    Label,
    Proc,
    Endp,
    Struc,
    Section(Section),
    Segment,
    At,
    Ends,
    Org,
    Even,
    Radix,
    Use(Width),
    Extrn,
    Macro,
    Group,
    MacroName(Name),
    Verbatim(Verbatim),
    Misplaced,
}

/// A terminal between its offsets, as lalrpop takes it.
pub type Spanned = (u32, Terminal, u32);

impl Terminal {
    pub fn takes_text(self) -> bool {
        matches!(self, Terminal::Macro | Terminal::Group | Terminal::MacroName(_) | Terminal::Verbatim(_))
    }

    fn ends_value(self) -> bool {
        use Terminal::*;
        matches!(self, Name(_) | Number | Real | String | Register(_) | Builtin(_) | Close | CloseBracket)
    }
}

impl Reader<'_> {
    /// What a token means if it is a word, by the language or by an EQU.
    pub fn word(&self, token: &Token) -> Option<Word> {
        if !matches!(token.kind, Kind::Word | Kind::DotWord) {
            return None;
        }
        Some(match (self.reserved(token.name), self.meaning(token.name)) {
            (Word::Name, Some(&Meaning::Word(word))) => word,
            (word, _) => word,
        })
    }

    pub fn reserved(&self, name: Name) -> Word {
        let keyword = self.names.keyword(name);
        let is_free = keyword.is_a386 && (!self.is_a386 || self.lessons.is_claimed(self.names.folded(name)));
        if is_free { Word::Name } else { keyword.word }
    }

    /// Whether the token makes a definition of the name before it.
    pub fn is_definer(&self, token: &Token) -> bool {
        matches!(token.kind, Kind::Colon | Kind::Equals) || self.word(token).is_some_and(Word::defines)
    }

    pub fn line_terminals(&mut self, mut tokens: &[Token], out: &mut Vec<Spanned>) {
        while let [token, rest @ ..] = tokens {
            self.claim_a386_word(token, rest.first());
            let (terminal, taken) = self.statement_terminal(token, rest.first());
            out.push((token.span.start, terminal, tokens[taken - 1].span.end));
            tokens = &tokens[taken..];
            match (terminal, tokens) {
                (Terminal::Name(_) | Terminal::Colon | Terminal::Section(_), _) => {}
                (Terminal::Prefix(_) | Terminal::If(_), _) => {}
                _ if terminal.takes_text() => return,
                (Terminal::Segment, _) => return self.attribute_terminals(tokens, out),
                (Terminal::Equate(_), [only]) if self.synonym(only).is_some() => {
                    return out.extend(self.synonym(only).map(|word| spanned(only, Terminal::Synonym(word))));
                }
                _ => return self.operand_terminals(tokens, out),
            }
        }
    }

    /// A program for A86 that has one 32-bit operand keeps its own `P` and `A2`. `FS:` is an override, though.
    fn claim_a386_word(&mut self, token: &Token, next: Option<&Token>) {
        let keyword = self.names.keyword(token.name);
        let is_definer = |next: &Token| match (keyword.word, next.kind) {
            (Word::Register(register), Kind::Colon) => !register.is_segment(),
            _ => self.is_definer(next),
        };
        if self.is_a386 && keyword.is_a386 && next.is_some_and(is_definer) {
            self.lessons.claim(self.names.folded(token.name), token.span);
        }
    }

    /// The terminal, and how many tokens it is made of.
    fn statement_terminal(&self, token: &Token, next: Option<&Token>) -> (Terminal, usize) {
        let Some(word) = self.word(token) else {
            let terminal = match token.kind {
                Kind::Colon => Terminal::Colon,
                Kind::Equals => Terminal::Equate(true),
                Kind::Hash => Terminal::Verbatim(Verbatim::Conditional),
                Kind::Percent => Terminal::Verbatim(Verbatim::Ignored),
                _ => Terminal::Misplaced,
            };
            return (terminal, 1);
        };
        let is_next = |directive| next.and_then(|next| self.word(next)) == Some(Word::Directive(directive));
        let is_defined_here = || next.is_some_and(|next| self.is_definer(next));
        let is_equated = || is_next(Directive::Equ) || next.is_some_and(|next| next.kind == Kind::Equals);
        let terminal = match word {
            Word::Name => match self.meaning(token.name) {
                Some(Meaning::Macro(_)) if !is_next(Directive::Macro) => Terminal::MacroName(token.name),
                Some(&Meaning::Interrupt(number)) if !is_defined_here() => Terminal::Interrupt(number),
                _ if token.kind == Kind::DotWord && !is_defined_here() => Terminal::Verbatim(Verbatim::Ignored),
                _ => Terminal::Name(token.name),
            },
            _ if self.reserved(token.name) == Word::Name && is_equated() => Terminal::Name(token.name),
            Word::Directive(Directive::If) => {
                return next
                    .and_then(|next| self.skipping_jump(next))
                    .map_or((Terminal::Misplaced, 1), |jump| (jump, 2));
            }
            Word::Directive(Directive::Name | Directive::Public | Directive::Group) if is_defined_here() => {
                Terminal::Misplaced
            }
            _ => word.in_statement(),
        };
        let is_override = matches!(terminal, Terminal::Prefix(Some(Prefix::Segment(_))));
        (terminal, if is_override && next.is_some_and(|next| next.kind == Kind::Colon) { 2 } else { 1 })
    }

    /// A condition is whatever makes a jump when it follows a J.
    fn skipping_jump(&self, condition: &Token) -> Option<Terminal> {
        let name = [b"j", self.names.text(self.names.folded(condition.name))].concat();
        Mnemonic::from_name(&name)?.inverse().map(Terminal::If)
    }

    /// The reserved word that `name EQU word` makes another name for. One that has a value is taken as that value.
    fn synonym(&self, token: &Token) -> Option<Word> {
        let has_value = |word: &Word| matches!(word, Word::Name | Word::Builtin(_) | Word::Directive(Directive::End));
        self.word(token).filter(|word| !has_value(word))
    }

    /// Of all that may follow SEGMENT, only the width and AT matter in a flat program.
    fn attribute_terminals(&mut self, tokens: &[Token], out: &mut Vec<Spanned>) {
        let width = tokens.iter().find(|token| matches!(self.names.keyword(token.name).word, Word::Use(_)));
        if let Some(token) = width
            && let Word::Use(width) = self.names.keyword(token.name).word
        {
            out.push(spanned(token, Terminal::Use(width)));
        }
        if let Some(at) = tokens.iter().position(|token| self.word(token) == Some(Word::Directive(Directive::At))) {
            out.push(spanned(&tokens[at], Terminal::At));
            let address = tokens[at + 1..].split(|token| token.kind == Kind::String || Some(token) == width).next();
            self.operand_terminals(address.unwrap_or_default(), out);
        }
    }

    pub fn operand_terminals(&mut self, mut tokens: &[Token], out: &mut Vec<Spanned>) {
        while let [token, rest @ ..] = tokens {
            let previous = out.last().copied();
            let next = rest.first().map(|next| next.kind);
            let (mut start, mut taken) = (token.span.start, 1);
            let terminal = match (self.operand_terminal(token), next) {
                (Terminal::Register(segment), Some(Kind::Colon)) if segment.is_segment() => {
                    taken = 2;
                    Terminal::Mark(Mark::Override(segment))
                }
                (Terminal::Dup, Some(Kind::Open)) => {
                    taken = 2;
                    Terminal::DupOpen
                }
                // `#1+#2`, when the second operand of the macro is missing.
                (Terminal::Sign(Operator::Add), None | Some(Kind::Comma | Kind::Close | Kind::CloseBracket)) => {
                    Terminal::Mark(Mark::Blank)
                }
                // A bracket after a value adds as loosely as `+` does: `2*3[BX]` is `[BX+6]`.
                (opening @ (Terminal::Open | Terminal::OpenBracket), _) => {
                    if previous.is_some_and(|(_, before, _)| before.ends_value()) {
                        out.push((start, Terminal::Sign(Operator::Add), start));
                    }
                    opening
                }
                // A dot starts a name only after a blank or a comma. Elsewhere it joins a field to its structure.
                _ if token.kind == Kind::DotWord
                    && previous.is_some_and(|(_, before, end)| end == start && before != Terminal::Comma) =>
                {
                    start += 1;
                    let field = self.names.text(token.name)[1..].to_vec();
                    let kind = if field[0].is_ascii_digit() { Kind::Number } else { Kind::Word };
                    let name = self.names.intern(&field);
                    self.operand_terminal(&Token { kind, name, ..*token })
                }
                (terminal, _) => terminal,
            };
            out.push((start, terminal, tokens[taken - 1].span.end));
            tokens = &tokens[taken..];
        }
    }

    fn operand_terminal(&self, token: &Token) -> Terminal {
        match token.kind {
            Kind::Word | Kind::DotWord => match self.word(token) {
                Some(Word::Name) | None => Terminal::Name(token.name),
                _ if self.lessons.is_misnamed(self.names.folded(token.name)) => Terminal::Builtin(Builtin::Misnamed),
                Some(word) => word.in_operand(),
            },
            Kind::Number => Terminal::Number,
            Kind::Real => Terminal::Real,
            Kind::String if unquote(self.sources.text(token.span)).1 => Terminal::String,
            Kind::Comma => Terminal::Comma,
            Kind::Colon => Terminal::Colon,
            Kind::Plus => Operator::Add.terminal(),
            Kind::Minus => Operator::Subtract.terminal(),
            Kind::Star => Operator::Multiply.terminal(),
            Kind::Slash => Operator::Divide.terminal(),
            Kind::Equals => Operator::Alike.terminal(),
            Kind::Bang => Operator::IsFalse.terminal(),
            Kind::Open => Terminal::Open,
            Kind::Close => Terminal::Close,
            Kind::OpenBracket => Terminal::OpenBracket,
            Kind::CloseBracket => Terminal::CloseBracket,
            Kind::Greater => Terminal::Ahead,
            Kind::Dot => Terminal::Mark(Mark::Blank),
            _ => Terminal::Misplaced,
        }
    }
}

fn spanned(token: &Token, terminal: Terminal) -> Spanned {
    (token.span.start, terminal, token.span.end)
}
