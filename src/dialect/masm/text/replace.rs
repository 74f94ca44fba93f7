//! Text equates and macro functions: putting their text in their place, and the directives that work on text.
//!
//! The line is written out again with the text in it, and lexed again. So the text may be any part of a statement.

use std::rc::Rc;

use super::arguments::{Arguments, quoted_length};
use crate::diagnostic::{Result, codes, expansion_overflow, past_limit};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::Term;
use crate::dialect::masm::symbols::{Class, Meaning, Scope, Symbol, SymbolId};
use crate::dialect::masm::syntax::{Cursor, Head, TextOperation};
use crate::lex::{Kind, Token, blank, is_name_byte, span_of};
use crate::limits;
use crate::source::{Overflow, Span};

impl Reader<'_> {
    #[inline]
    pub fn has_text_to_replace(&self, tokens: &[Token]) -> bool {
        let may_be_text = |token: Token| {
            self.symbols.text_names.may_hold(self.names.folded(token.name)) || token.kind == Kind::DotWord
        };
        tokens.iter().any(|&token| may_be_text(token) && self.text_of(token).is_some())
            || self.profile.has_microsoft_macros()
                && (0..tokens.len()).any(|index| self.is_function_call(&tokens[index..]))
    }

    #[inline(always)]
    fn text_of(&self, token: Token) -> Option<&Rc<[u8]>> {
        match token.kind {
            Kind::Word => match self.symbols.global(self.key(token.name)) {
                Some(symbol) if !symbol.has_local_text => symbol.text(),
                Some(_) => self.local_text(token),
                None => None,
            },
            Kind::DotWord => self.text_of_dotted(token),
            _ => None,
        }
    }

    #[cold]
    fn local_text(&self, token: Token) -> Option<&Rc<[u8]>> {
        self.symbols[self.symbols.find(self.local_scope(), self.key(token.name))?].text()
    }

    /// The name of a field may be a text equate too.
    #[cold]
    fn text_of_dotted(&self, token: Token) -> Option<&Rc<[u8]>> {
        let is_field = !self.is_ideal() && self.head(token) == Head::None;
        let name = self.names.find(&self.names.text(self.key(token.name))[1..]).filter(|_| is_field)?;
        self.symbols.global(name)?.text()
    }

    #[inline]
    pub fn is_function_call(&self, tokens: &[Token]) -> bool {
        let [name, Token { kind: Kind::Open, .. }, ..] = *tokens else { return false };
        let body = self.symbols.global(self.key(name.name)).and_then(|symbol| symbol.body());
        self.profile.has_microsoft_macros()
            && (body.is_some_and(|body| body.is_function) || self.text_function(name).is_some())
    }

    fn text_function(&self, name: Token) -> Option<TextOperation> {
        Some(match self.lower(name) {
            "@catstr" => TextOperation::Join,
            "@substr" => TextOperation::Part,
            "@instr" => TextOperation::Find,
            "@sizestr" => TextOperation::Length,
            _ => return None,
        })
    }

    /// Reads a statement again, with text put in for the first `count` of its tokens.
    pub fn with_text_replaced(&mut self, tokens: &[Token], count: usize) -> Result<()> {
        self.within_line(|reader| {
            let room = if reader.is_one_pass { reader.room_before_text(tokens) } else { None };
            let mut tokens = tokens.to_vec();
            reader.line = reader.replace_text(&mut tokens, count)?.unwrap_or(reader.line);
            match room {
                Some(room) => reader.instruction_in_room(&tokens, room),
                None => reader.statement(&tokens),
            }
        })
    }

    /// The room that a single pass gives an instruction, if it names text that is defined further down.
    #[cold]
    fn room_before_text(&mut self, tokens: &[Token]) -> Option<u8> {
        let mut hidden = Vec::new();
        for token in tokens.iter().filter(|token| token.kind == Kind::Word) {
            let Some(id) = self.symbol_named(token.name) else { continue };
            if self.symbols[id].is_foreseen && self.symbols[id].text().is_some() {
                hidden.push((id, std::mem::take(&mut self.symbols[id].meaning)));
            }
        }
        let mut tokens = tokens.to_vec();
        let is_read = !hidden.is_empty() && self.replace_text(&mut tokens, usize::MAX).is_ok();
        let room =
            is_read.then(|| self.plain_statement(&tokens).and_then(|statement| self.room_for(&statement))).flatten();
        hidden.into_iter().for_each(|(id, meaning)| self.symbols[id].meaning = meaning);
        room
    }

    /// Replaces text among the first `count` tokens; if that is all of them, until none is left. Gives the new line.
    pub fn replace_text(&mut self, tokens: &mut Vec<Token>, count: usize) -> Result<Option<Span>> {
        let (mut line, is_whole, written) = (None, count >= tokens.len(), self.line);
        let mut met = Vec::new();
        for _ in 0..limits::NESTING {
            let Some(whole) = span_of(tokens).filter(|_| self.has_text_to_replace(tokens)) else { return Ok(line) };
            let whole = if is_whole { whole } else { whole.to(written) };
            met.extend(self.first_text_equate(tokens).map(|token| token.name));
            let text = self.replace_once(tokens, whole, if is_whole { usize::MAX } else { count })?;
            line = Some(self.lex_made_line(&text, written, tokens)?);
            if !is_whole {
                return Ok(line);
            }
        }
        let Some(name) =
            self.first_text_equate(tokens).filter(|token| met.contains(&token.name)).map(|token| token.span)
        else {
            return Err(past_limit(written, limits::NESTING, "text equates and macro functions inside one another"));
        };
        Err(codes::CIRCULAR_DEFINITION
            .at(name, format!("`{}` is defined in terms of itself", self.sources.quote(name))))
    }

    fn first_text_equate(&self, tokens: &[Token]) -> Option<Token> {
        tokens.iter().copied().find(|&token| self.text_of(token).is_some())
    }

    fn replace_once(&mut self, tokens: &[Token], whole: Span, count: usize) -> Result<Vec<u8>> {
        let (mut text, mut copied) = (Vec::new(), whole.start);
        for (index, &token) in tokens.iter().enumerate().take(count) {
            if token.span.start < copied {
                continue;
            }
            let (replacement, end) = match self.text_of(token) {
                Some(equate) => (equate.clone(), token.span.end),
                None if self.is_function_call(&tokens[index..]) => self.function_result(&tokens[index..])?,
                None => continue,
            };
            text.extend_from_slice(
                self.sources.text(Span::new(copied, token.span.start + u32::from(token.kind == Kind::DotWord))),
            );
            text.extend_from_slice(&replacement);
            copied = end;
            if text.len() > limits::EXPANDED_LINE_LENGTH.max(2 * whole.len()) {
                return Err(expansion_overflow(self.line, Overflow::LineLength));
            }
        }
        text.extend_from_slice(self.sources.text(Span::new(copied, whole.end.max(copied))));
        Ok(text)
    }

    /// Calls the function that the tokens start with. Gives its text, and where the call ends.
    fn function_result(&mut self, tokens: &[Token]) -> Result<(Rc<[u8]>, u32)> {
        let (name, mut parentheses, mut brackets) = (tokens[0], 0, 0);
        let is_close = |token: &&Token| {
            match token.kind {
                Kind::Less => brackets += 1,
                Kind::Greater if brackets > 0 => brackets -= 1,
                Kind::Open if brackets == 0 => parentheses += 1,
                Kind::Close if brackets == 0 => parentheses -= 1,
                _ => {}
            }
            parentheses == 0
        };
        let unclosed = || codes::SYNTAX.at(tokens[1].span, "no `)` closes these arguments");
        let close = tokens[1..].iter().find(is_close).ok_or_else(unclosed)?.span;
        let arguments = Span::new(tokens[1].span.end, close.start);
        let text = match self.symbols.global(self.key(name.name)).and_then(|symbol| symbol.body()) {
            Some(body) => self.call_function(body.clone(), arguments, name.span)?,
            None => {
                let (operation, items) = (
                    self.text_function(name).unwrap_or(TextOperation::Join),
                    self.within_line(|reader| reader.take_arguments(arguments, false))?,
                );
                self.apply(operation, &items, name.span)?.unwrap_or_else(|number| number.to_string().into_bytes())
            }
        };
        Ok((text.into(), close.end))
    }

    /// Takes the call of a macro function off `rest`, if it starts with one, and appends the result.
    pub(super) fn take_function_call(&mut self, rest: &mut Span, out: &mut Vec<u8>) -> Result<bool> {
        let mut tokens = Vec::new();
        self.sources.charge(0, rest.len()).map_err(|overflow| expansion_overflow(*rest, overflow))?;
        self.lex(*rest, &mut tokens);
        if !self.is_function_call(&tokens) {
            return Ok(false);
        }
        let (text, end) = self.function_result(&tokens)?;
        out.extend_from_slice(&text);
        rest.start = end;
        Ok(true)
    }

    /// After `%`, text equates are replaced even between `<` and `>`, and within quotes where an `&` marks them.
    pub(super) fn with_all_text_replaced(&mut self, line: Span) -> Result<()> {
        let mut text = self.sources.text(line).to_vec();
        for _ in 0..limits::NESTING {
            let replaced = self.replace_words(&text);
            if replaced.len() > limits::EXPANDED_LINE_LENGTH {
                return Err(expansion_overflow(line, Overflow::LineLength));
            } else if replaced != text {
                self.sources.charge(0, replaced.len()).map_err(|overflow| expansion_overflow(line, overflow))?;
                text = replaced;
                continue;
            }
            return self.within_line(|reader| {
                let mut tokens = Vec::new();
                reader.line = reader.lex_made_line(&text, reader.line, &mut tokens)?;
                reader.statement(&tokens)
            });
        }
        Err(past_limit(line, limits::NESTING, "text equates inside one another"))
    }

    fn replace_words(&mut self, text: &[u8]) -> Vec<u8> {
        let (mut out, mut at, mut quoted_until) = (Vec::new(), 0, 0);
        while at < text.len() && out.len() <= limits::EXPANDED_LINE_LENGTH {
            let end = at + text[at..].iter().take_while(|&&byte| is_name_byte(byte)).count().max(1);
            if at >= quoted_until && matches!(text[at], b'\'' | b'"') {
                quoted_until = at + quoted_length(&text[at..]).unwrap_or(0);
            }
            let (joins_left, joins_right) = (out.last() == Some(&b'&'), text.get(end) == Some(&b'&'));
            let name = self.names.intern(&text[at..end]);
            let equate = self.symbols.global(self.key(name)).and_then(|symbol| symbol.text());
            match equate.filter(|_| at >= quoted_until || joins_left || joins_right) {
                Some(equate) => {
                    out.truncate(out.len() - usize::from(joins_left));
                    out.extend_from_slice(equate);
                    at = end + usize::from(joins_right);
                }
                None => {
                    out.extend_from_slice(&text[at..end]);
                    at = end;
                }
            }
        }
        out
    }

    /// The value of an expression that is still raw text.
    pub fn constant_in_text(&mut self, text: Span) -> Result<i64> {
        let (mut tokens, mark) = (Vec::new(), self.tree.mark());
        self.lex(text, &mut tokens);
        self.sources.charge_tokens(tokens.len()).map_err(|overflow| expansion_overflow(text, overflow))?;
        self.replace_text(&mut tokens, usize::MAX)?;
        let value = self.parse_expression(&tokens, text).and_then(|node| self.constant_now(node, 0));
        self.tree.drop_after(mark);
        value
    }

    /// A text directive's operands: `<text>`, `%value`, the name of a text equate, or a number.
    pub(super) fn text_items(&mut self, mut rest: Span) -> Result<Arguments> {
        let mut items = Arguments::default();
        while self.has_argument(&mut rest) {
            if self.sources.text(rest)[0] == b'%' {
                rest.start += 1;
                self.take_value(&mut rest, false, &mut items.text)?;
            } else if !self.take_bracketed(&mut rest, !self.profile.has_microsoft_macros(), &mut items.text) {
                if self.profile.has_microsoft_macros() {
                    self.take_function_call(&mut rest, &mut items.text)?;
                }
                let written = self.take_expression(&mut rest);
                let text = blank::trim(self.sources.text(written));
                let equate = self.names.find(text).and_then(|name| self.symbols.global(self.key(name))?.text());
                items.text.extend_from_slice(equate.map_or(text, |equate| equate));
            }
            self.has_argument(&mut rest);
            rest.start += u32::from(self.sources.text(rest).first() == Some(&b','));
            items.close();
        }
        Ok(items)
    }

    pub(super) fn joined_text(&mut self, rest: Span) -> Result<Vec<u8>> {
        Ok(self.text_items(rest)?.text)
    }

    /// CATSTR, SUBSTR, INSTR, SIZESTR and TEXTEQU.
    pub fn text_directive(&mut self, operation: TextOperation, name: Token, cursor: Cursor) -> Result<()> {
        let items = self.text_items(self.text_after(cursor.last))?;
        match self.apply(operation, &items, cursor.last)? {
            Ok(text) => self.define_text(name, Class::Text, text),
            Err(number) => self.define_term(name, Class::Assigned, Term::number(number as i64)).map(drop),
        }
    }

    pub fn define_text(&mut self, name: Token, class: Class, text: Vec<u8>) -> Result<()> {
        let cost = if text.len() > limits::EXPANDED_LINE_LENGTH {
            Err(Overflow::LineLength)
        } else {
            self.sources.charge(0, text.len())
        };
        cost.map_err(|overflow| expansion_overflow(name.span, overflow))?;
        let id = self.define(name, class, Meaning::Text(text.into()))?;
        self.note_text(id);
        Ok(())
    }

    /// Makes a text equate one that will be found. Only global names are searched, so one has to point to a local text.
    pub fn note_text(&mut self, id: SymbolId) {
        let Symbol { scope, name, was_missed, defined_at, .. } = self.symbols[id];
        self.symbols.text_names.add(self.names.folded(name));
        if scope != Scope::GLOBAL {
            let global = self.symbols.entry(Scope::GLOBAL, name);
            self.symbols[global].has_local_text = true;
            was_missed.then(|| self.read_again(defined_at));
        }
    }

    /// Gives text, or else a number. Positions count from 1.
    fn apply(
        &mut self,
        operation: TextOperation,
        items: &Arguments,
        at: Span,
    ) -> Result<std::result::Result<Vec<u8>, usize>> {
        let mut number = |index: usize| -> Result<Option<usize>> {
            if items.get(index).is_empty() {
                return Ok(None);
            }
            let text = self.sources.add_line(items.get(index), self.line, None);
            let value = self.constant_in_text(text.map_err(|overflow| expansion_overflow(at, overflow))?)?;
            Ok(Some(usize::try_from(value).unwrap_or(usize::MAX)))
        };
        let outside = || codes::VALUE_OUT_OF_RANGE.at(at, "this position lies outside the text");
        Ok(match operation {
            TextOperation::Join => Ok(items.text.clone()),
            TextOperation::Length => Err(items.get(0).len()),
            TextOperation::Part => {
                let rest = items.get(0).get(number(1)?.unwrap_or(0).wrapping_sub(1)..).ok_or_else(outside)?;
                Ok(rest[..number(2)?.unwrap_or(usize::MAX).min(rest.len())].to_vec())
            }
            TextOperation::Find => {
                let (start, first) = if items.len() > 2 { (number(0)?.unwrap_or(1), 1) } else { (1, 0) };
                let rest = items.get(first).get(start.wrapping_sub(1)..).ok_or_else(outside)?;
                Err(memchr::memmem::find(rest, items.get(first + 1)).map_or(0, |found| start + found))
            }
        })
    }
}
