//! Defining macros and repeat blocks, and expanding them.
//!
//! A repeat block is a macro with no name, whose body is gone through several times.

use std::rc::Rc;

use super::arguments::Arguments;
use super::body::{Body, Parameter, ParameterKind};
use super::lines::Frame;
use crate::diagnostic::{Result, codes, expansion_overflow};
use crate::dialect::masm::Reader;
use crate::dialect::masm::symbols::{Class, Meaning, Scope};
use crate::dialect::masm::syntax::{Block, Cursor};
use crate::lex::{Kind, Name, Token, blank};
use crate::source::Span;

pub(super) struct Expansion {
    body: Rc<Body>,
    /// The parameters' values, and then the LOCAL names.
    arguments: Arguments,
    next_line: usize,
    rounds: Rounds,
    called_at: Span,
    /// How many conditionals were open at the call. EXITM and GOTO close the rest.
    open_conditions: usize,
}

/// What is left after the current time through the body.
enum Rounds {
    /// A macro proper.
    Call,
    Count(i64),
    Items(Arguments, usize),
    While(Span),
}

impl Reader<'_> {
    pub fn define_macro(&mut self, name: Token, mut cursor: Cursor) -> Result<()> {
        let (mut parameters, opened_at) = (Vec::new(), name.span);
        while !cursor.rest.is_empty() {
            // The body has to be read even after a faulty heading, or its lines would be assembled.
            let parameter = self.parameter(&mut cursor);
            let Some(parameter) = self.diagnostics.keep(parameter) else { break };
            parameters.push(parameter);
            cursor.eat(Kind::Comma);
        }
        let body = self.read_body(parameters, opened_at)?;
        self.define(name, Class::Macro, Meaning::Macro(Rc::new(body))).map(drop)
    }

    fn parameter(&mut self, cursor: &mut Cursor) -> Result<Parameter> {
        let name = self.expect_name(cursor)?;
        if cursor.eat(Kind::Colon).is_none() {
            return Ok(Parameter { name, kind: ParameterKind::Optional });
        }
        if let Some(equals) = cursor.eat(Kind::Equals) {
            let (mut rest, mut default) = (self.text_after(equals.span), Vec::new());
            self.take_argument(&mut rest, &mut default)?;
            cursor.take(cursor.rest.iter().take_while(|token| token.span.start < rest.start).count());
            return Ok(Parameter { name, kind: ParameterKind::Default(default) });
        }
        let kind = self.eat_with(cursor, |word| match word {
            "req" => Some(ParameterKind::Required),
            "vararg" => Some(ParameterKind::List),
            "rest" => Some(ParameterKind::Rest),
            _ => None,
        });
        Ok(Parameter { name, kind: kind.ok_or_else(|| self.expected(cursor, "REQ, VARARG, REST or `=`"))? })
    }

    pub fn call_macro(&mut self, body: Rc<Body>, name: Token) -> Result<()> {
        self.list_macro_call(name);
        self.start_macro(body, self.text_after(name.span), name.span)
    }

    fn start_macro(&mut self, body: Rc<Body>, mut rest: Span, name: Span) -> Result<()> {
        let mut arguments = std::mem::take(&mut self.lines.spare_arguments);
        for parameter in &body.parameters {
            let start = arguments.text.len();
            match parameter.kind {
                ParameterKind::Rest => arguments.text.extend(blank::trim(
                    self.sources.text(rest).split(|&byte| byte == b';').next().unwrap_or_default(),
                )),
                ParameterKind::List => {
                    let list = self.take_arguments(rest, self.switches.spaces_separate_arguments)?;
                    let items: Vec<&[u8]> = (0..list.len()).map(|index| list.get(index)).collect();
                    arguments.text.extend(items.join(&b','));
                }
                _ => drop(self.take_argument(&mut rest, &mut arguments.text)?),
            }
            if arguments.text.len() == start {
                self.supply_missing(parameter, name, &mut arguments.text)?;
            }
            arguments.close();
        }
        self.start_expansion(body, arguments, Rounds::Call, name)
    }

    fn supply_missing(&self, parameter: &Parameter, call: Span, out: &mut Vec<u8>) -> Result<()> {
        match &parameter.kind {
            ParameterKind::Default(default) => out.extend_from_slice(default),
            ParameterKind::Required => {
                let message = format!("this call gives nothing for `{}`", self.sources.quote(parameter.name.span));
                return Err(codes::MACRO_ARGUMENT.at(call, message).label(parameter.name.span, "it is required"));
            }
            _ => {}
        }
        Ok(())
    }

    /// Runs a macro to its end, for the text that its EXITM gives.
    pub fn call_function(&mut self, body: Rc<Body>, arguments: Span, name: Span) -> Result<Vec<u8>> {
        let floor = self.lines.frames.len();
        self.within_line(|reader| {
            reader.start_macro(body, arguments, name)?;
            reader.read_lines(floor);
            Ok(reader.lines.returned.take().unwrap_or_default())
        })
    }

    pub fn repeat_block(&mut self, block: Block, cursor: Cursor) -> Result<()> {
        let (at, heading) = (cursor.last, self.block_heading(block, cursor));
        let (parameters, rounds) = self.diagnostics.keep(heading).unwrap_or((Vec::new(), Rounds::Count(0)));
        let body = self.read_body(parameters, at)?;
        self.start_expansion(Rc::new(body), Arguments::default(), rounds, at)
    }

    fn block_heading(&mut self, block: Block, mut cursor: Cursor) -> Result<(Vec<Parameter>, Rounds)> {
        let parameter = match block {
            Block::While => return Ok((Vec::new(), Rounds::While(self.text_after(cursor.last)))),
            Block::Repeat => {
                return Ok((Vec::new(), Rounds::Count(self.constant_in_text(self.text_after(cursor.last))?)));
            }
            _ => self.parameter(&mut cursor)?,
        };
        cursor.eat(Kind::Comma);
        let (mut rest, mut list) = (self.text_after(cursor.last), Vec::new());
        if !(self.has_argument(&mut rest) && self.take_bracketed(&mut rest, true, &mut list)) {
            let text = self.sources.text(rest).split(|&byte| byte == b';').next().unwrap_or_default().trim_ascii();
            let length = text.iter().position(|byte| byte.is_ascii_whitespace() && block == Block::EachCharacter);
            list.extend_from_slice(&text[..length.unwrap_or(text.len())]);
        }
        let mut items = Arguments::default();
        if block == Block::EachCharacter {
            list.chunks(1).for_each(|character| items.push(character));
        } else {
            let list =
                self.sources.add_line(&list, self.line, None).map_err(|overflow| expansion_overflow(rest, overflow))?;
            items = self.take_arguments(list, false)?;
            if self.profile.has_microsoft_macros()
                && self.sources.text(list).trim_ascii_end().ends_with(b",")
                && items.get(items.len().saturating_sub(1)).is_empty()
            {
                items.truncate(items.len().saturating_sub(1));
            }
        }
        Ok((vec![parameter], Rounds::Items(items, 0)))
    }

    fn start_expansion(
        &mut self,
        body: Rc<Body>,
        mut arguments: Arguments,
        rounds: Rounds,
        called_at: Span,
    ) -> Result<()> {
        let is_call = matches!(rounds, Rounds::Call);
        if is_call {
            self.name_locals(&body.locals, &mut arguments);
        }
        let (next_line, open_conditions) = (if is_call { 0 } else { body.lines.len() }, self.conditions.depth());
        let expansion = Expansion { body, arguments, next_line, rounds, called_at, open_conditions };
        self.lines.push(Frame::Expansion(expansion), called_at)
    }

    /// Each becomes `??0000` or the like. One with the prefix of local labels keeps that, and so is a local label.
    fn name_locals(&mut self, locals: &[Name], arguments: &mut Arguments) {
        for &local in locals {
            let prefix = self.naming.local_prefix.filter(|prefix| self.names.text(local).starts_with(prefix));
            let number = self.lines.local_names;
            let places = (0..(number.max(0x1000).ilog(16) + 1)).rev();
            arguments.text.extend(prefix.unwrap_or(*b"??"));
            arguments.text.extend(places.map(|place| b"0123456789ABCDEF"[(number >> (4 * place)) as usize & 15]));
            arguments.close();
            self.lines.local_names = self.lines.local_names.wrapping_add(1);
        }
    }

    /// The next line of the innermost expansion. There is none when a round ends.
    #[inline]
    pub(super) fn next_expanded_line(&mut self) -> Result<Option<Span>> {
        let Some(Frame::Expansion(expansion)) = self.lines.frames.last_mut() else { return Ok(None) };
        let Some(line) = expansion.body.lines.get(expansion.next_line) else { return self.next_round().map(|()| None) };
        expansion.next_line += 1;
        let mut made = self.sources.start_line(line.written, Some(expansion.called_at));
        expansion.body.expand(line, &expansion.arguments, &mut made);
        made.finish().map(Some).map_err(|overflow| expansion_overflow(expansion.called_at, overflow))
    }

    fn next_round(&mut self) -> Result<()> {
        let Some(Frame::Expansion(mut expansion)) = self.lines.frames.pop() else { return Ok(()) };
        expansion.arguments.truncate(0);
        let goes_on = match &mut expansion.rounds {
            Rounds::Call => false,
            Rounds::Count(left) => {
                *left = left.saturating_sub(1);
                *left >= 0
            }
            Rounds::While(condition) => self.constant_in_text(*condition)? != 0,
            Rounds::Items(items, next) if *next < items.len() => {
                expansion.arguments.text.extend_from_slice(items.get(*next));
                if items.get(*next).is_empty() {
                    self.supply_missing(
                        &expansion.body.parameters[0],
                        expansion.called_at,
                        &mut expansion.arguments.text,
                    )?;
                }
                expansion.arguments.close();
                *next += 1;
                true
            }
            Rounds::Items(..) => false,
        };
        if goes_on && !self.diagnostics.is_stopped() {
            let cost =
                self.sources.charge(usize::from(expansion.body.lines.is_empty()), 8 * expansion.body.locals.len());
            cost.map_err(|overflow| expansion_overflow(expansion.called_at, overflow))?;
            self.name_locals(&expansion.body.locals, &mut expansion.arguments);
            expansion.next_line = 0;
            self.lines.frames.push(Frame::Expansion(expansion));
        } else {
            expansion.arguments.truncate(0);
            self.lines.spare_arguments = expansion.arguments;
        }
        Ok(())
    }

    /// Leaves any includes, and the conditionals that the innermost expansion has opened.
    fn unwind_to_expansion(&mut self, directive: Span) -> Result<&mut Expansion> {
        let innermost = self.lines.frames.iter().rposition(|frame| matches!(frame, Frame::Expansion(_)));
        self.lines.frames.truncate(innermost.map_or(usize::MAX, |index| index + 1));
        let Some(Frame::Expansion(expansion)) = self.lines.frames.last_mut() else {
            return Err(codes::MISPLACED.at(directive, "this can only stand in a macro or a repeat block"));
        };
        self.conditions.truncate(expansion.open_conditions);
        Ok(expansion)
    }

    pub fn exit_macro(&mut self, cursor: Cursor) -> Result<()> {
        let returned = match cursor.rest {
            [_, ..] if self.profile.has_microsoft_macros() => Some(self.joined_text(self.text_after(cursor.last))?),
            _ => None,
        };
        self.unwind_to_expansion(cursor.last)?;
        self.lines.frames.pop();
        self.lines.returned = returned;
        Ok(())
    }

    pub fn go_to(&mut self, mut cursor: Cursor) -> Result<()> {
        let label = self.expect_name(&mut cursor)?;
        let wanted = self.names.folded(label.name);
        let expansion = self.unwind_to_expansion(label.span)?;
        let line = expansion.body.labels.iter().find(|(name, _)| *name == wanted).map(|&(_, line)| line);
        expansion.next_line =
            line.ok_or_else(|| codes::UNDEFINED_SYMBOL.at(label.span, "this macro has no such `:label`"))?;
        Ok(())
    }

    pub fn purge(&mut self, cursor: Cursor) -> Result<()> {
        self.each_in_list(cursor, |reader, cursor| {
            let name = reader.expect_name(cursor)?;
            let id = reader.symbols.entry(Scope::GLOBAL, reader.key(name.name));
            if reader.symbols[id].body().is_none() {
                return Err(codes::BAD_EXPRESSION.at(name.span, "only a macro can be purged"));
            }
            // ML only empties it.
            reader.symbols[id].meaning =
                if reader.profile.has_microsoft_macros() { Meaning::Macro(Rc::default()) } else { Meaning::Unknown };
            Ok(())
        })
    }

    /// The text of `<...>`, if that is all that stands in `rest`.
    pub fn lone_bracketed(&self, mut rest: Span) -> Option<Vec<u8>> {
        let mut inner = Vec::new();
        (self.has_argument(&mut rest)
            && self.take_bracketed(&mut rest, true, &mut inner)
            && !self.has_argument(&mut rest))
        .then_some(inner)
    }
}
