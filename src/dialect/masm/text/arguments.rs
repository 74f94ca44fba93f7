//! Splitting raw text into the arguments of a macro or a text directive.
//!
//! An argument is text, not an expression. `<...>` and quotes protect what is in them, `!` protects one character, and
//! `%` puts the value of what follows it in its place.

use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::syntax::Role;
use crate::lex::{Kind, Token, blank, is_name_byte, span_of};
use crate::source::Span;
use crate::x86::Cpu;

/// Several pieces of text, end to end.
#[derive(Default)]
pub struct Arguments {
    pub text: Vec<u8>,
    ends: Vec<usize>,
}

impl Arguments {
    /// One that is missing is empty.
    #[inline]
    pub fn get(&self, index: usize) -> &[u8] {
        let start = index.checked_sub(1).and_then(|before| self.ends.get(before)).map_or(0, |&end| end);
        self.ends.get(index).map_or(&[], |&end| &self.text[start..end])
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Makes an argument of the text added since the last.
    pub fn close(&mut self) {
        self.ends.push(self.text.len());
    }

    pub fn push(&mut self, text: &[u8]) {
        self.text.extend_from_slice(text);
        self.close();
    }

    pub fn truncate(&mut self, count: usize) {
        self.ends.truncate(count);
        self.text.truncate(self.ends.last().map_or(0, |&end| end));
    }
}

/// The length of the `<...>` that text starts with, if it is closed.
pub fn bracketed_length(text: &[u8], has_escapes: bool, has_quotes: bool) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match *text.get(at)? {
            b'<' => depth += 1,
            b'>' if depth == 1 => return Some(at + 1),
            b'>' => depth -= 1,
            b'!' if has_escapes => at += 1,
            b'\'' | b'"' if has_quotes => {
                at += quoted_length(&text[at..])
                    .filter(|&length| text[at + length..].contains(&b'>'))
                    .map_or(0, |length| length - 1)
            }
            _ => {}
        }
        at += 1;
    }
}

pub fn quoted_length(text: &[u8]) -> Option<usize> {
    memchr::memchr(*text.first()?, &text[1..]).map(|length| length + 2)
}

/// Appends what stands between a pair of angle brackets, with one level of `!` taken out.
pub fn unbracket(bracketed: &[u8], keeps_quoted_bangs: bool, out: &mut Vec<u8>) {
    let (inner, mut at) = (&bracketed[1..bracketed.len() - 1], 0);
    while let Some(&byte) = inner.get(at) {
        let length = match byte {
            b'\'' | b'"' if keeps_quoted_bangs => quoted_length(&inner[at..]).unwrap_or(1),
            b'!' if at + 1 < inner.len() => {
                at += 1;
                1
            }
            _ => 1,
        };
        out.extend_from_slice(&inner[at..at + length]);
        at += length;
    }
}

impl Reader<'_> {
    #[inline]
    fn skip_blanks(&self, rest: &mut Span) {
        rest.start = rest.end - blank::trim_start(self.sources.text(*rest)).len() as u32;
    }

    /// Whether anything but a comment is left.
    pub(super) fn has_argument(&self, rest: &mut Span) -> bool {
        self.skip_blanks(rest);
        self.sources.text(*rest).first().is_some_and(|&byte| byte != b';')
    }

    /// Takes one argument and its separator off `rest`. Says whether that was a comma.
    pub(super) fn take_argument(&mut self, rest: &mut Span, out: &mut Vec<u8>) -> Result<bool> {
        self.take_item(rest, self.switches.spaces_separate_arguments, out)
    }

    fn take_item(&mut self, rest: &mut Span, spaces_separate: bool, out: &mut Vec<u8>) -> Result<bool> {
        self.skip_blanks(rest);
        let mut protected = out.len();
        while let Some(&byte) = self.sources.text(*rest).first() {
            let text = self.sources.text(*rest);
            let length = match byte {
                b',' | b';' => break,
                ..=b' ' | 0x80.. if spaces_separate && blank::blank_length(text) > 0 => break,
                0x80.. => blank::foreign_length(text).max(blank::blank_length(text)),
                b'%' => {
                    rest.start += 1;
                    self.take_value(rest, true, out)?;
                    continue;
                }
                b'<' if text.starts_with(b"<%")
                    && self.profile.has_microsoft_macros()
                    && let Some(length) = bracketed_length(text, true, true)
                    && text[2] != b'>'
                    && !text[..length].contains(&b',') =>
                {
                    let end = rest.start + length as u32;
                    self.take_value(&mut Span::new(rest.start + 2, end - 1), true, out)?;
                    rest.start = end;
                    continue;
                }
                b'<' if bracketed_length(text, true, true).is_some() => {
                    let length = bracketed_length(text, true, true).unwrap_or_default();
                    unbracket(&text[..length], true, out);
                    (rest.start, protected) = (rest.start + length as u32, out.len());
                    continue;
                }
                b'<' if spaces_separate => return Err(codes::MACRO_ARGUMENT.at(*rest, "no `>` closes this argument")),
                b'!' if text.len() > 1 => {
                    out.push(text[1]);
                    (rest.start, protected) = (rest.start + 2, out.len());
                    continue;
                }
                b'\'' | b'"' => quoted_length(text).unwrap_or(text.len()),
                _ => {
                    let length = text.iter().take_while(|&&byte| is_name_byte(byte)).count().max(1);
                    let may_be_call =
                        self.profile.has_microsoft_macros() && text[length..].trim_ascii_start().starts_with(b"(");
                    if may_be_call && self.take_function_call(rest, out)? {
                        protected = out.len();
                        continue;
                    }
                    length
                }
            };
            out.extend_from_slice(&self.sources.text(*rest)[..length]);
            rest.start += length as u32;
        }
        out.truncate(blank::trim_end(out).len().max(protected));
        self.skip_blanks(rest);
        let is_comma = self.sources.text(*rest).first() == Some(&b',');
        rest.start += u32::from(is_comma);
        Ok(is_comma)
    }

    /// Takes `<...>` off `rest`, if it is there. TASM's text directives have no `!`, and in MASM's a quote
    /// protects nothing.
    pub(super) fn take_bracketed(&self, rest: &mut Span, has_quotes: bool, out: &mut Vec<u8>) -> bool {
        let (text, has_escapes) = (self.sources.text(*rest), self.profile.has_microsoft_macros());
        let Some(length) = text.starts_with(b"<").then(|| bracketed_length(text, has_escapes, has_quotes)).flatten()
        else {
            return false;
        };
        if has_escapes {
            unbracket(&text[..length], false, out)
        } else {
            out.extend_from_slice(&text[1..length - 1])
        }
        rest.start += length as u32;
        true
    }

    /// Takes all the arguments. A comma at the end leaves an empty one.
    pub(super) fn take_arguments(&mut self, mut rest: Span, spaces_separate: bool) -> Result<Arguments> {
        let (mut arguments, mut is_due) = (Arguments::default(), false);
        while self.has_argument(&mut rest) || is_due {
            is_due = self.take_item(&mut rest, spaces_separate, &mut arguments.text)?;
            arguments.close();
        }
        Ok(arguments)
    }

    /// Takes the text up to the next comma that is not inside anything.
    pub(super) fn take_expression(&self, rest: &mut Span) -> Span {
        let (text, mut at, mut depth) = (self.sources.text(*rest), 0, 0);
        while let Some(&byte) = text.get(at).filter(|&&byte| byte != b';' && (byte != b',' || depth > 0)) {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            at += if matches!(byte, b'\'' | b'"') { quoted_length(&text[at..]).unwrap_or(1) } else { 1 };
        }
        let expression = Span::new(rest.start, rest.start + at as u32);
        rest.start = expression.end;
        expression
    }

    /// What follows `%`: its value in the current radix. A text equate gives its text, except to ML's text directives.
    pub(super) fn take_value(&mut self, rest: &mut Span, is_argument: bool, out: &mut Vec<u8>) -> Result<()> {
        let (mut tokens, mut expression) = (Vec::new(), self.take_expression(rest));
        self.lex(expression, &mut tokens);
        // TASM drops whatever stands between the end of the expression and the next comma.
        let is_value = |token: &Token| match token.kind {
            Kind::Word => !matches!(self.role(*token), Role::Unary(_) | Role::Binary(_)),
            kind => matches!(kind, Kind::Number | Kind::String),
        };
        let starts_another = |pair: &[Token]| pair[1].kind == Kind::Percent || is_value(&pair[0]) && is_value(&pair[1]);
        if let Some(last) =
            tokens.windows(2).position(starts_another).filter(|_| self.switches.spaces_separate_arguments)
        {
            expression.end = tokens[last].span.end;
            tokens.truncate(last + 1);
        }
        if let [only] = tokens[..]
            && let Some(text) = self.symbols.global(self.key(only.name)).and_then(|symbol| symbol.text())
            && !self.profile.has_microsoft_macros()
        {
            out.extend_from_slice(text);
            return Ok(());
        }
        let was_text = matches!(tokens[..], [only] if self.has_text_to_replace(&[only]));
        self.replace_text(&mut tokens, usize::MAX)?;
        match self.constant_of(&tokens, expression) {
            Ok(number) if !(was_text && is_argument) => self.write_number(number, out),
            Err(problem) if !was_text => return Err(problem),
            _ => out.extend_from_slice(self.sources.text(span_of(&tokens).unwrap_or(Span::new(0, 0)))),
        }
        Ok(())
    }

    fn write_number(&self, number: i64, out: &mut Vec<u8>) {
        let is_signed = self.profile.has_microsoft_macros();
        out.extend((number < 0 && is_signed).then_some(b'-'));
        let mut left = match number {
            ..0 if is_signed => number.unsigned_abs(),
            ..0 if self.context.mode.cpu < Cpu::I386 => u64::from(number as u16),
            _ => u64::from(number as u32),
        };
        let start = out.len();
        while left != 0 || !is_signed && out.last().is_none_or(|last| !last.is_ascii_digit()) || out.len() == start {
            out.push(b"0123456789ABCDEF"[(left % u64::from(self.radix)) as usize]);
            left /= u64::from(self.radix);
        }
        out[start..].reverse();
    }
}
