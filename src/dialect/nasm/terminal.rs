//! From the lexer's tokens to the grammar's terminals, and the call of the parser.
//!
//! Words are told apart by their keyword, numbers get their values, and marks that touch (`<<`, `&&`) are joined.

use super::keyword::{Directive, Keyword, Modifier, Padding, Setting};
use super::syntax::{Binary, Expression, Unary};
use super::{Reader, grammar, literal};
use crate::diagnostic::Result;
use crate::dialect::common::{Stop, check_depth};
use crate::lex::{Kind, Name, Names, Token};
use crate::source::{Sources, Span};
use crate::x86::{Mnemonic, Prefix, Register};

#[derive(Clone, Copy, Debug)]
pub enum Terminal {
    Evaluate,
    Name(Name),
    Number(u32),
    LongNumber,
    Real,
    String,
    Here,
    SectionStart,
    Register(Register),
    SegmentRegister(Register),
    Prefix(Prefix),
    Modifier(Modifier),
    Mnemonic(Mnemonic, Name),
    Define(u8, Name),
    Directive(Directive, Name),
    Padding(Padding, Name),
    Setting(Setting, Name),
    Times,
    Dup(Name),
    Unary(Unary),
    Multiplying(Binary),
    Percent(Binary),
    Adding(Binary),
    Shifting(Binary),
    And(Binary),
    Xor(Binary),
    Or(Binary),
    Comparing(Binary),
    Both(Binary),
    OneOf(Binary),
    Either(Binary),
    Question,
    Comma,
    Colon,
    Open,
    Close,
    OpenBracket,
    CloseBracket,
    /// What the grammar has no place for.
    Other,
}

const _: () = assert!(size_of::<Terminal>() == 8);

/// The longer of two that start alike comes first.
const OPERATORS: [(&[u8], Terminal); 25] = [
    (b"//", Terminal::Multiplying(Binary::SignedDivide)),
    (b"/", Terminal::Multiplying(Binary::Divide)),
    (b"%%", Terminal::Multiplying(Binary::SignedRemainder)),
    (b"%", Terminal::Percent(Binary::Remainder)),
    (b"<<<", Terminal::Shifting(Binary::ShiftLeft)),
    (b"<<", Terminal::Shifting(Binary::ShiftLeft)),
    (b">>>", Terminal::Shifting(Binary::SignedShiftRight)),
    (b">>", Terminal::Shifting(Binary::ShiftRight)),
    (b"<=>", Terminal::Comparing(Binary::Order)),
    (b"<=", Terminal::Comparing(Binary::LessOrEqual)),
    (b"<>", Terminal::Comparing(Binary::NotEqual)),
    (b"<", Terminal::Comparing(Binary::Less)),
    (b">=", Terminal::Comparing(Binary::GreaterOrEqual)),
    (b">", Terminal::Comparing(Binary::Greater)),
    (b"==", Terminal::Comparing(Binary::Equal)),
    (b"=", Terminal::Comparing(Binary::Equal)),
    (b"!=", Terminal::Comparing(Binary::NotEqual)),
    (b"!", Terminal::Unary(Unary::Not)),
    (b"~", Terminal::Unary(Unary::Complement)),
    (b"&&", Terminal::Both(Binary::Both)),
    (b"&", Terminal::And(Binary::And)),
    (b"^^", Terminal::OneOf(Binary::OneOf)),
    (b"^", Terminal::Xor(Binary::Xor)),
    (b"||", Terminal::Either(Binary::Either)),
    (b"|", Terminal::Or(Binary::Or)),
];

struct Terminals<'a> {
    /// A terminal to give before those of the tokens.
    first: Option<(u32, Terminal, u32)>,
    rest: &'a [Token],
    sources: &'a Sources,
    names: &'a Names<Keyword>,
}

impl Iterator for Terminals<'_> {
    type Item = Result<(u32, Terminal, u32)>;

    #[inline(never)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.first.is_some() {
            return self.first.take().map(Ok);
        }
        let (token, rest) = self.rest.split_first()?;
        self.rest = rest;
        let terminal = match token.kind {
            Kind::Word => match self.names.keyword(token.name) {
                Keyword::Hexadecimal => return Some(self.number(token.span)),
                keyword => word(keyword, token.name),
            },
            Kind::DotWord => Terminal::Name(token.name),
            Kind::Number | Kind::Real => return Some(self.number(token.span)),
            Kind::String | Kind::Backquote => Terminal::String,
            Kind::Comma => Terminal::Comma,
            Kind::Colon => Terminal::Colon,
            Kind::Plus => Terminal::Adding(Binary::Add),
            Kind::Minus => Terminal::Adding(Binary::Subtract),
            Kind::Star => Terminal::Multiplying(Binary::Multiply),
            Kind::Open => Terminal::Open,
            Kind::Close => Terminal::Close,
            Kind::OpenBracket => Terminal::OpenBracket,
            Kind::CloseBracket => Terminal::CloseBracket,
            _ => return Some(Ok(self.operator(token.span))),
        };
        Some(Ok((token.span.start, terminal, token.span.end)))
    }
}

impl Terminals<'_> {
    /// The text from a token to the end of the line.
    fn text_from(&self, token: Span) -> &[u8] {
        self.sources.text(self.rest.last().map_or(token, |last| token.to(last.span)))
    }

    /// Takes the tokens that lie in the first `length` bytes from `token`, and gives the span of them all.
    fn join(&mut self, mut token: Span, length: usize) -> Span {
        let end = token.start + length as u32;
        while let Some(next) = self.rest.first().filter(|next| next.span.start < end) {
            (token.end, self.rest) = (next.span.end, &self.rest[1..]);
        }
        token
    }

    #[inline(never)]
    fn operator(&mut self, token: Span) -> (u32, Terminal, u32) {
        let text = self.text_from(token);
        let (marks, terminal) =
            OPERATORS.into_iter().find(|(marks, _)| text.starts_with(marks)).unwrap_or((b"", Terminal::Other));
        (token.start, terminal, self.join(token, marks.len()).end)
    }

    /// The shared lexer cuts `1e-5` and `0x1.8p3` into several tokens.
    #[inline(never)]
    fn number(&mut self, mut span: Span) -> Result<(u32, Terminal, u32)> {
        let may_go_on = |next: &Token| matches!(next.kind, Kind::DotWord | Kind::Word | Kind::Plus | Kind::Minus);
        if self.rest.first().is_some_and(|next| may_go_on(next) && next.span.start == span.end) {
            span = self.join(span, literal::number_length(self.text_from(span)));
        }
        let terminal = match literal::integer(self.sources.text(span)).map_err(|fault| fault.at(self.sources, span))? {
            Some(number) => number.try_into().map_or(Terminal::LongNumber, Terminal::Number),
            None => Terminal::Real,
        };
        Ok((span.start, terminal, span.end))
    }
}

#[inline(always)]
fn word(keyword: Keyword, name: Name) -> Terminal {
    match keyword {
        Keyword::None | Keyword::Escaped | Keyword::Hexadecimal | Keyword::Builtin(_) => Terminal::Name(name),
        Keyword::Register(register) if register.is_segment() => Terminal::SegmentRegister(register),
        Keyword::Register(register) => Terminal::Register(register),
        Keyword::Mnemonic(mnemonic) => Terminal::Mnemonic(mnemonic, name),
        Keyword::Prefix(prefix) => Terminal::Prefix(prefix),
        Keyword::Modifier(modifier) => Terminal::Modifier(modifier),
        Keyword::Define(unit) => Terminal::Define(unit, name),
        Keyword::Directive(directive) => Terminal::Directive(directive, name),
        Keyword::Padding(padding) => Terminal::Padding(padding, name),
        Keyword::Setting(Setting::IdleInBrackets) => Terminal::Name(name),
        Keyword::Setting(setting) => Terminal::Setting(setting, name),
        Keyword::Unary(operator) => Terminal::Unary(operator),
        Keyword::Times => Terminal::Times,
        Keyword::Dup => Terminal::Dup(name),
        Keyword::Here => Terminal::Here,
        Keyword::SectionStart => Terminal::SectionStart,
        Keyword::SpecialReal => Terminal::Real,
        Keyword::Question => Terminal::Question,
        Keyword::Register64 | Keyword::ObjectOperator | Keyword::OtherPrefix => Terminal::Other,
    }
}

impl Keyword {
    /// Whether a colon can make a label of it.
    pub fn can_be_label(self) -> bool {
        use Keyword::*;
        matches!(self, None | Escaped | Mnemonic(_) | Define(_) | Directive(_) | Padding(_) | Setting(_) | Dup)
    }
}

impl Reader<'_> {
    /// Parses a line into `self.line`. Returns the words that follow a [`Setting`], which are not the grammar's.
    #[inline]
    pub(super) fn parse<'t>(&mut self, tokens: &'t [Token]) -> std::result::Result<&'t [Token], Stop> {
        let has_colon = tokens.get(1).is_some_and(|second| second.kind == Kind::Colon);
        let keyword = self.names.keyword(tokens[0].name);
        let is_label = match keyword {
            Keyword::None => tokens[0].name != Name::NONE,
            Keyword::Dup | Keyword::Escaped | Keyword::Setting(Setting::IdleInBrackets) => true,
            _ => has_colon && keyword.can_be_label(),
        };
        let label = is_label.then(|| (tokens[0].span.start, Terminal::Name(tokens[0].name), tokens[0].span.end));
        let head = if is_label { 1 + usize::from(has_colon) } else { 0 };
        let is_setting = |token: &Token| matches!(self.names.keyword(token.name), Keyword::Setting(_));
        let (parsed, words) =
            tokens.split_at(if tokens.get(head).is_some_and(is_setting) { head + 1 } else { tokens.len() });
        self.run_parser(label, &parsed[usize::from(is_label)..]).map(|()| words)
    }

    /// Parses tokens that must be one expression, which is needed at `at`.
    pub(super) fn parse_expression(&mut self, tokens: &[Token], at: Span) -> Result<Expression> {
        match self.run_parser(Some((at.start, Terminal::Evaluate, at.start)), tokens) {
            Ok(()) => self.plain(&self.line.operands[0]),
            Err(stop) => Err(self.explain_in_operands(stop, tokens, at)),
        }
    }

    #[inline]
    fn run_parser(&mut self, first: Option<(u32, Terminal, u32)>, rest: &[Token]) -> std::result::Result<(), Stop> {
        self.line.clear();
        let nests = |token: &Token| {
            let keyword = self.names.keyword(token.name);
            matches!(keyword, Keyword::Dup | Keyword::Question | Keyword::Modifier(_) | Keyword::Unary(_))
        };
        check_depth(rest, nests).map_err(Stop::Fault)?;
        let terminals = Terminals { first, rest, sources: self.sources, names: self.names };
        Ok(grammar::LineParser::new().parse(&mut self.line, terminals)?)
    }
}
