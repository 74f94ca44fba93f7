//! From the bytes of a line to its tokens.
//!
//! One lexer serves every dialect, so it knows only what they share: words, numbers, strings and single marks. What a
//! word means is looked up afterwards, in [`Names`], and marks such as `<<` are joined by the dialect that has them.
//! It works a line at a time, because a line can change how the next is read: it may open a macro, or skip a block.

pub mod blank;
mod fingerprint;
mod names;
mod number;
mod real;

use logos::Logos;

pub use fingerprint::Fingerprint;
pub use names::{Keyword, Name, Names, Sieve};
pub use number::{BadNumber, digits_value, with_h};
pub use real::{Real, RealFault};

use crate::source::{Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    /// Meaningful only in a word.
    pub name: Name,
    pub span: Span,
}

impl Token {
    /// A word that is nowhere in the text, standing for what is at `span`.
    pub fn made_up(name: Name, span: Span) -> Token {
        Token { kind: Kind::Word, name, span }
    }
}

/// The dialects differ in what a name may hold.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spelling {
    /// Whether `.`, `#`, `~` and foreign letters go on a name, as in NASM's `main.loop`. With them comes a third kind
    /// of string, in backquotes, which is one [`Kind::Backquote`].
    pub dotted_names: bool,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false, extras = Spelling)]
// Besides blanks: a form feed, NUL padding, and the no-break space in UTF-8 and in Latin-1.
#[logos(skip br"([ \t\x0B\x0C\x00]|\xC2\xA0|\xA0)+")]
pub enum Kind {
    #[regex(br"[A-Za-z_@$?][A-Za-z0-9_@$?]*", rest_of_name)]
    #[regex(br"[\x80-\x9F\xA1-\xFF]", foreign_letter)]
    Word,
    /// `.model`, `.loop`, or the `.field` after a structure.
    #[regex(br"\.[A-Za-z0-9_@$?]+", rest_of_name)]
    DotWord,
    /// Starts with a digit. Its base is for the dialect to say.
    #[regex(br"[0-9][A-Za-z0-9_]*")]
    Number,
    #[regex(br"[0-9][0-9_]*\.[0-9_]*([eE][+-]?[0-9]+)?")]
    Real,
    /// With its quotes. A doubled quote stays inside it.
    #[token(b"'", |lexer| rest_of_string(lexer, b'\''))]
    #[token(b"\"", |lexer| rest_of_string(lexer, b'"'))]
    String,
    #[token(b",")]
    Comma,
    #[token(b":")]
    Colon,
    #[token(b"+")]
    Plus,
    #[token(b"-")]
    Minus,
    #[token(b"*")]
    Star,
    #[token(b"/")]
    Slash,
    #[token(b"(")]
    Open,
    #[token(b")")]
    Close,
    #[token(b"[")]
    OpenBracket,
    #[token(b"]")]
    CloseBracket,
    #[token(b"{")]
    OpenBrace,
    #[token(b"}")]
    CloseBrace,
    #[token(b"<")]
    Less,
    #[token(b">")]
    Greater,
    #[token(b"=")]
    Equals,
    #[token(b".", after_dot)]
    Dot,
    #[token(b"%")]
    Percent,
    #[token(b"&")]
    Ampersand,
    #[token(b"!")]
    Bang,
    #[token(b"|")]
    Bar,
    #[token(b"^")]
    Caret,
    #[token(b"~")]
    Tilde,
    #[token(b"#")]
    Hash,
    #[token(b"\\")]
    Backslash,
    #[token(b"`", rest_of_backquoted)]
    Backquote,
    /// A byte that has no place outside strings and comments.
    Stray,
    /// These two end the line, and are never handed on.
    #[token(b";")]
    Comment,
    #[regex(br"\r\n|\n|\r")]
    LineEnd,
}

#[inline(always)]
fn rest_of_name(lexer: &mut logos::Lexer<Kind>) {
    if lexer.extras.dotted_names && matches!(lexer.remainder().first(), Some(b'.' | b'#' | b'~' | 0x80..)) {
        lexer.bump(dotted_name_length(lexer.remainder(), false));
    }
}

/// A no-break space ends the name, unless its byte is the second half of a foreign letter.
fn dotted_name_length(text: &[u8], follows_foreign: bool) -> usize {
    let is_plain = |byte: &&u8| is_name_byte(**byte) || matches!(byte, b'.' | b'#' | b'~');
    let mut length = 0;
    loop {
        length += text[length..].iter().take_while(is_plain).count();
        match text[length..] {
            [] | [..0x80, ..] | [0xC2, 0xA0, ..] => return length,
            [0xA0, ..] if text[..length].last().map_or(!follows_foreign, u8::is_ascii) => return length,
            _ => length += 1,
        }
    }
}

fn foreign_letter(lexer: &mut logos::Lexer<Kind>) -> Kind {
    if !lexer.extras.dotted_names {
        return Kind::Stray;
    }
    lexer.bump(dotted_name_length(lexer.remainder(), true));
    Kind::Word
}

/// `..@name` is a name too.
fn after_dot(lexer: &mut logos::Lexer<Kind>) -> Kind {
    if !lexer.extras.dotted_names {
        return Kind::Dot;
    }
    lexer.bump(dotted_name_length(lexer.remainder(), false));
    Kind::DotWord
}

/// Within backquotes a backslash hides the character after it.
fn rest_of_backquoted(lexer: &mut logos::Lexer<Kind>) {
    let (rest, mut length) = (lexer.remainder(), 0);
    while lexer.extras.dotted_names {
        match rest[length..] {
            [] | [b'\n' | b'\r', ..] => break,
            [b'`', ..] => return lexer.bump(length + 1),
            [b'\\', b'`' | b'\\', ..] => length += 2,
            _ => length += 1,
        }
    }
    lexer.bump(length);
}

/// A string with no closing quote runs to the end of the line; see [`unquote`].
fn rest_of_string(lexer: &mut logos::Lexer<Kind>, quote: u8) {
    let rest = lexer.remainder();
    let mut at = 0;
    let length = loop {
        match memchr::memchr3(quote, b'\n', b'\r', &rest[at..]).map(|found| at + found) {
            Some(end) if rest[end] != quote => break end,
            Some(end) if rest.get(end + 1) == Some(&quote) => at = end + 2,
            Some(end) => break end + 1,
            None => break rest.len(),
        }
    };
    lexer.bump(length);
}

#[inline]
pub fn is_name_byte(byte: u8) -> bool {
    const NAME_BYTES: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'@' | b'$' | b'?');
            byte += 1;
        }
        table
    };
    NAME_BYTES[usize::from(byte)]
}

/// The characters of a string token, and whether it had its closing quote.
pub fn unquote(token: &[u8]) -> (std::borrow::Cow<'_, [u8]>, bool) {
    let Some((&quote, rest)) = token.split_first() else { return (token.into(), false) };
    match memchr::memchr(quote, rest) {
        None => return (rest.into(), false),
        Some(end) if end + 1 == rest.len() => return (rest[..end].into(), true),
        Some(_) => {}
    }
    let (mut characters, mut bytes) = (Vec::new(), rest.iter());
    while let Some(&byte) = bytes.next() {
        if byte == quote && bytes.next().is_none() {
            return (characters.into(), true);
        }
        characters.push(byte);
    }
    (characters.into(), false)
}

/// Takes the first line off `rest`, and returns it without its line end.
#[inline]
pub fn take_line(sources: &Sources, rest: &mut Span) -> Span {
    let (start, text) = (rest.start, sources.text(*rest));
    let length = memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len());
    let line_end = if text[length..].starts_with(b"\r\n") { 2 } else { 1 };
    rest.start = (start + (length + line_end) as u32).min(rest.end);
    Span::new(start, start + length as u32)
}

/// As [`take_line`], and appends the line's tokens, up to any comment, to `tokens`.
#[inline]
pub fn lex_line<K: Keyword>(
    sources: &Sources,
    rest: &mut Span,
    spelling: Spelling,
    names: &mut Names<K>,
    tokens: &mut Vec<Token>,
) -> Span {
    let start = rest.start;
    let mut lexer = Kind::lexer_with_extras(sources.text(*rest), spelling);
    loop {
        lexer.bump(blank::leading_spaces(lexer.remainder()));
        let Some(kind) = lexer.next() else { break };
        let span = Span::new(start + lexer.span().start as u32, start + lexer.span().end as u32);
        let (kind, name) = match kind {
            Ok(kind @ (Kind::Word | Kind::DotWord)) => (kind, names.intern(lexer.slice())),
            Ok(Kind::LineEnd) => {
                rest.start = span.end;
                return Span::new(start, span.start);
            }
            Ok(Kind::Comment) => {
                rest.start = span.end;
                return Span::new(start, take_line(sources, rest).end);
            }
            Ok(kind) => (kind, Name::NONE),
            Err(()) => (Kind::Stray, Name::NONE),
        };
        tokens.push(Token { kind, name, span });
    }
    rest.start = rest.end;
    Span::new(start, rest.end)
}

/// From the first of some tokens to the last.
#[inline]
pub fn span_of(tokens: &[Token]) -> Option<Span> {
    Some(tokens.first()?.span.to(tokens.last()?.span))
}
