//! The preprocessor's view of a line: a list of words that can be cut and joined, and turned back into text.
//!
//! Unlike a token, a word has no place in the source. It keeps its text, and whether a blank came before it.

use logos::Logos;

use crate::diagnostic::{Result, codes, expansion_overflow, past_limit};
use crate::dialect::nasm::evaluate::Lookahead;
use crate::dialect::nasm::keyword::Keyword;

use crate::dialect::nasm::{Reader, SPELLING, literal};
use crate::lex::{Kind, Name, Token, is_name_byte};
use crate::limits;
use crate::source::{Overflow, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    pub class: Class,
    pub text: Name,
    pub is_spaced: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Name,
    Number,
    String,
    Mark(Kind),
    /// `%$name`, which belongs to a context.
    ContextName,
    /// `%+`, which joins its neighbours.
    Paste,
    /// `%[`, which opens text that is expanded at once.
    Indirect,
    /// `%name`: a directive or a function.
    Command,
    /// `%1` or `%%name`, which are left only where there is no macro to give them a meaning.
    Parameter,
    /// `%?`, the name of the macro itself.
    OwnName,
    /// In the body of a `%define`: one of its parameters.
    Argument(u8),
    /// While a line is being expanded: the end of what a `%define` was replaced by.
    End,
}

impl Word {
    pub fn is(&self, kind: Kind) -> bool {
        self.class == Class::Mark(kind)
    }
}

pub fn name_length(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| is_name_byte(byte) || matches!(byte, b'.' | b'#' | b'~' | 0x80..)).count()
}

/// What a `%` starts, and how much of the text after it belongs to that.
fn after_percent(rest: &[u8]) -> (Class, usize) {
    match rest {
        [b'$', ..] => (Class::ContextName, name_length(rest)),
        [b'0'..=b'9', ..] => (Class::Parameter, name_length(rest)),
        [b'%', name @ ..] if name_length(name) != 0 => (Class::Parameter, 1 + name_length(name)),
        [b'%', ..] => (Class::Mark(Kind::Percent), 1),
        [b'+', ..] => (Class::Paste, 1),
        [b'[', ..] => (Class::Indirect, 1),
        [b'?', b'?', ..] => (Class::OwnName, 2),
        [b'?', ..] => (Class::OwnName, 1),
        [letter, ..] if letter.is_ascii_alphabetic() => (Class::Command, name_length(rest)),
        _ => (Class::Mark(Kind::Percent), 0),
    }
}

/// Splits at the commas that are not within parentheses or braces. The last of `most` takes the rest.
pub fn split_at_commas(words: &[Word], most: usize) -> Vec<&[Word]> {
    let mut depth = 0;
    let splits = |word: &Word| {
        depth += i32::from(word.is(Kind::Open) || word.is(Kind::OpenBrace));
        depth -= i32::from(word.is(Kind::Close) || word.is(Kind::CloseBrace));
        depth <= 0 && word.is(Kind::Comma)
    };
    words.splitn(most, splits).map(without_braces).collect()
}

fn without_braces(words: &[Word]) -> &[Word] {
    match words {
        [first, inside @ .., last] if first.is(Kind::OpenBrace) && last.is(Kind::CloseBrace) => inside,
        _ => words,
    }
}

impl Reader<'_> {
    pub(super) fn split_into_words(&mut self, text: &[u8]) -> Vec<Word> {
        let (mut words, mut end) = (Vec::new(), 0);
        let mut lexer = Kind::lexer_with_extras(text, SPELLING);
        while let Some(kind) = lexer.next() {
            let start = lexer.span().start;
            let is_spaced = start != end;
            // `%{$name}` is `%$name`, kept apart from what follows it.
            if let ([b'%', b'{', b'$', ..], Some(length)) = (&text[start..], braced_name_length(&text[start..])) {
                let text = self.names.intern(&[b"%", &text[start + 2..start + length - 1]].concat());
                words.push(Word { class: Class::ContextName, text, is_spaced });
                lexer.bump(length - 1);
                end = lexer.span().end;
                continue;
            }
            let (class, more) = match kind.unwrap_or(Kind::Stray) {
                Kind::Comment | Kind::LineEnd => break,
                Kind::Word if matches!(lexer.slice(), [b'$', b'0'..=b'9', ..]) => (Class::Number, 0),
                Kind::Word | Kind::DotWord => (Class::Name, 0),
                Kind::Number | Kind::Real => {
                    (Class::Number, literal::number_length(&text[start..]).saturating_sub(lexer.slice().len()))
                }
                Kind::String | Kind::Backquote => (Class::String, 0),
                Kind::Percent => after_percent(lexer.remainder()),
                kind => (Class::Mark(kind), 0),
            };
            lexer.bump(more);
            end = lexer.span().end;
            words.push(Word { class, text: self.names.intern(lexer.slice()), is_spaced });
        }
        words
    }

    /// The words of some source text, with each `%[…]` in it expanded.
    pub(super) fn words_of(&mut self, span: Span) -> Result<Vec<Word>> {
        let mut text = std::mem::take(&mut self.preprocessor.text);
        text.clear();
        text.extend_from_slice(self.sources.text(span));
        let mut words = self.split_into_words(&text);
        self.preprocessor.text = text;
        let mut count = 0;
        while let Some(open) = words.iter().rposition(|word| word.class == Class::Indirect) {
            let mut depth = 1;
            let length = words[open..].iter().position(|word| {
                depth += i32::from(word.is(Kind::OpenBracket)) - i32::from(word.is(Kind::CloseBracket));
                depth == 0
            });
            let close = open + length.ok_or_else(|| codes::SYNTAX.at(span, "a `%[` here is never closed"))?;
            let mut inside = self.expand(words[open + 1..close].to_vec(), span)?;
            if let Some(first) = inside.first_mut() {
                first.is_spaced = words[open].is_spaced;
            }
            words.splice(open..=close, inside);
            words = self.rejoin(&words, span)?;
            count += 1;
            if count > limits::EXPRESSION_DEPTH {
                return Err(past_limit(span, limits::EXPRESSION_DEPTH, "uses of `%[…]` in a line"));
            }
        }
        Ok(words)
    }

    /// Makes one word of those that touch.
    pub(super) fn rejoin(&mut self, words: &[Word], at: Span) -> Result<Vec<Word>> {
        let text = self.text_of(words, at)?;
        Ok(self.split_into_words(&text))
    }

    pub(super) fn text_of(&mut self, words: &[Word], at: Span) -> Result<Vec<u8>> {
        let length: usize =
            words.iter().map(|word| self.names.text(word.text).len() + usize::from(word.is_spaced)).sum();
        if length > limits::EXPANDED_LINE_LENGTH.max(2 * at.len()) {
            return Err(expansion_overflow(at, Overflow::LineLength));
        }
        self.charge(0, length / 2, at)?;
        let mut text = Vec::with_capacity(length);
        for word in words {
            text.extend(word.is_spaced.then_some(b' '));
            text.extend_from_slice(self.names.text(word.text));
        }
        Ok(text)
    }

    /// Makes a line of the words that `written` has become, and lexes it.
    pub(super) fn add_words(&mut self, words: &[Word], written: Span, tokens: &mut Vec<Token>) -> Result<()> {
        if let Some(word) = words.iter().find(|word| word.class == Class::Parameter) {
            let message = format!("`{}` has a meaning only inside a macro", self.names.quote(word.text));
            return Err(codes::MISPLACED.at(written, message).help("for a remainder, put a blank after the `%`"));
        }
        let text = self.text_of(words, written)?;
        let is_same = self.sources.text(written).trim_ascii_start().strip_prefix(text.trim_ascii_start());
        let is_same = is_same.is_some_and(|rest| matches!(rest.trim_ascii_start(), [] | [b';', ..]));
        let line = if is_same { written } else { self.add_line(&text, written, None)? };
        self.lex(line, tokens)
    }

    /// The value of words that are already expanded. There is none if it waits for another reading.
    pub(super) fn value_of_words(&mut self, words: &[Word], user: &'static str, line: Span) -> Result<Option<i64>> {
        let mut tokens = Vec::new();
        self.add_words(words, line, &mut tokens)?;
        self.line_start = None;
        let expression = self.parse_expression(&tokens, line)?;
        self.number(expression, user, Lookahead::Refused)
    }

    pub(super) fn words_for_number(&mut self, number: i64) -> Vec<Word> {
        self.split_into_words(number.to_string().as_bytes())
    }

    pub(super) fn words_for_string(&mut self, characters: &[u8], at: Span) -> Result<Vec<Word>> {
        if characters.len() > limits::EXPANDED_LINE_LENGTH {
            return Err(expansion_overflow(at, Overflow::LineLength));
        }
        let text = literal::quoted(characters);
        self.charge(0, text.len(), at)?;
        Ok(vec![Word { class: Class::String, text: self.names.intern(&text), is_spaced: false }])
    }

    /// The characters of words that must be one string.
    pub(super) fn string_in(&mut self, words: &[Word], at: Span) -> Result<Vec<u8>> {
        let [Word { class: Class::String, text, .. }] = *words else {
            return Err(codes::SYNTAX.at(at, "a string in quotes is needed here"));
        };
        self.charge(0, self.names.text(text).len(), at)?;
        Ok(literal::characters(self.names.text(text), at)?.into_owned())
    }

    pub(super) fn is_integer(&self, word: &Word) -> bool {
        word.class == Class::Number && literal::integer(self.names.text(word.text)) != Ok(None)
    }

    pub(super) fn is_identifier(&self, word: &Word) -> bool {
        word.class == Class::Name && !matches!(self.names.keyword(word.text), Keyword::Here | Keyword::SectionStart)
    }
}

/// The length of `%{name}`.
fn braced_name_length(text: &[u8]) -> Option<usize> {
    let length = 2 + name_length(text.strip_prefix(b"%{")?);
    (text.get(length) == Some(&b'}')).then_some(length + 1)
}
