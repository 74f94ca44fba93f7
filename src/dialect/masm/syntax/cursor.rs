//! Reading a directive's keywords and names, one token at a time.

use crate::diagnostic::{Problem, Result, codes};
use crate::dialect::masm::Reader;
use crate::lex::{Kind, Token, span_of};
use crate::source::{Span, stray_character};

#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    pub rest: &'t [Token],
    /// The token before those that are left.
    pub last: Span,
}

impl<'t> Cursor<'t> {
    pub fn after(head: Span, rest: &'t [Token]) -> Cursor<'t> {
        Cursor { rest, last: head }
    }

    pub fn peek(&self) -> Option<Token> {
        self.rest.first().copied()
    }

    pub fn is_at(&self, kind: Kind) -> bool {
        self.peek().is_some_and(|token| token.kind == kind)
    }

    pub fn take(&mut self, count: usize) -> &'t [Token] {
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        *self = Cursor { rest, last: taken.last().map_or(self.last, |token| token.span) };
        taken
    }

    pub fn eat(&mut self, kind: Kind) -> Option<Token> {
        self.is_at(kind).then(|| self.take(1)[0])
    }

    /// The tokens before the first of these kinds that stands outside any parentheses or brackets.
    pub fn take_until(&mut self, ends: &[Kind]) -> &'t [Token] {
        let mut depth = 0;
        let is_end = |token: &Token| {
            let found = depth == 0 && ends.contains(&token.kind);
            match token.kind {
                Kind::Open | Kind::OpenBracket | Kind::OpenBrace => depth += 1,
                Kind::Close | Kind::CloseBracket | Kind::CloseBrace => depth -= 1,
                _ => {}
            }
            found
        };
        self.take(self.rest.iter().position(is_end).unwrap_or(self.rest.len()))
    }

    /// Where the next token is, or where it is missing.
    pub fn span(&self) -> Span {
        self.peek().map_or(self.last, |token| token.span)
    }
}

impl Reader<'_> {
    /// A word in lower case. Any other token is empty.
    pub fn lower(&self, token: Token) -> &str {
        str::from_utf8(self.names.text(self.names.folded(token.name))).unwrap_or_default()
    }

    /// Takes the next token if it is a word that `meaning` knows.
    pub fn eat_with<T>(&self, cursor: &mut Cursor, meaning: impl FnOnce(&str) -> Option<T>) -> Option<T> {
        let found = meaning(self.lower(cursor.peek()?))?;
        cursor.take(1);
        Some(found)
    }

    pub fn eat_word(&self, cursor: &mut Cursor, word: &str) -> bool {
        self.eat_with(cursor, |next| (next == word).then_some(())).is_some()
    }

    pub fn expect(&self, cursor: &mut Cursor, kind: Kind, what: &str) -> Result<Token> {
        cursor.eat(kind).ok_or_else(|| self.expected(cursor, what))
    }

    pub fn expect_name(&self, cursor: &mut Cursor) -> Result<Token> {
        cursor.eat(Kind::DotWord).map_or_else(|| self.expect(cursor, Kind::Word, "a name"), Ok)
    }

    #[cold]
    pub fn expected(&self, cursor: &Cursor, what: &str) -> Problem {
        match cursor.peek() {
            Some(token) if token.kind == Kind::Stray => stray_character(self.sources, token.span),
            Some(token) => {
                let found = self.sources.quote(token.span);
                codes::SYNTAX.at(token.span, format!("{what} should stand here, not `{found}`"))
            }
            None => {
                codes::SYNTAX.at(cursor.last, format!("{what} should follow `{}`", self.sources.quote(cursor.last)))
            }
        }
    }

    /// Fails if anything is left on the line.
    pub fn finish(&mut self, cursor: Cursor) -> Result<()> {
        let Some(extra) = span_of(cursor.rest) else { return Ok(()) };
        if cursor.is_at(Kind::Stray) {
            return Err(stray_character(self.sources, cursor.span()));
        }
        let message = format!("the statement is complete before `{}`", self.sources.quote(extra));
        let problem = codes::SYNTAX.at(extra, message);
        let problem = match cursor.rest {
            // As in `assume cs:code ds:data` and `extrn a:word b:word`.
            [_, colon, _, ..] if colon.kind == Kind::Colon && self.text_before(extra).contains(&b':') => {
                problem.help("a comma separates the items").fix(Span::new(cursor.last.end, extra.start), ", ")
            }
            _ => problem.help("a comment starts with `;`"),
        };
        self.tolerate(self.profile.ignores_extra_text, problem)
    }

    /// Calls `read` for each of the things that commas separate, to the end of the line.
    pub fn each_in_list(
        &mut self,
        mut cursor: Cursor,
        mut read: impl FnMut(&mut Self, &mut Cursor) -> Result<()>,
    ) -> Result<()> {
        loop {
            read(self, &mut cursor)?;
            if cursor.eat(Kind::Comma).is_none() {
                return self.finish(cursor);
            }
        }
    }
}
