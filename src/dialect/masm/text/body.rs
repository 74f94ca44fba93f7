//! The lines of a macro or a repeat block, cut up where the parameters stand.
//!
//! The cutting is done once, when the body is read. Expanding a line is then only copying.

use std::ops::Range;

use super::arguments::Arguments;
use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::syntax::{Directive, Head, Modes};
use crate::lex::{Kind, Name, Token, is_name_byte};
use crate::source::{NewLine, Span};

#[derive(Default)]
pub struct Body {
    pub(super) parameters: Vec<Parameter>,
    /// The LOCAL names, which follow the parameters.
    pub(super) locals: Vec<Name>,
    pub(super) lines: Vec<Line>,
    parts: Vec<Part>,
    /// The lines that GOTO can name.
    pub(super) labels: Vec<(Name, usize)>,
    /// Whether it gives back text, and so can stand in an operand.
    pub(super) is_function: bool,
}

pub(super) struct Parameter {
    pub name: Token,
    pub kind: ParameterKind,
}

#[derive(PartialEq, Eq)]
pub(super) enum ParameterKind {
    Optional,
    Required,
    Default(Vec<u8>),
    /// All the remaining arguments, as a list.
    List,
    /// The rest of the line as it is written.
    Rest,
}

pub(super) struct Line {
    pub written: Span,
    parts: Range<usize>,
}

/// Some text, and the parameter that follows it.
struct Part {
    text: Span,
    parameter: Option<usize>,
}

impl Body {
    #[inline]
    pub(super) fn expand(&self, line: &Line, arguments: &Arguments, out: &mut NewLine) {
        for part in &self.parts[line.parts.clone()] {
            out.copy(part.text);
            if let Some(parameter) = part.parameter {
                out.push(arguments.get(parameter));
            }
        }
    }
}

impl Reader<'_> {
    /// Reads the lines up to the matching ENDM.
    pub(super) fn read_body(&mut self, parameters: Vec<Parameter>, opened_at: Span) -> Result<Body> {
        let mut names: Vec<Name> = parameters.iter().map(|parameter| self.key(parameter.name.name)).collect();
        let mut body = Body { parameters, ..Body::default() };
        let (mut tokens, mut inner_blocks, mut has_statements) = (Vec::new(), Vec::new(), false);
        let floor = self.lines.frames.len().saturating_sub(1);
        while self.next_written_line(floor, &mut tokens) {
            if matches!(self.block_directive(&tokens), Some((Directive::Local, [_, ..]))) {
                self.join_continuations(floor, &mut tokens)?;
            }
            match self.block_directive(&tokens) {
                Some((Directive::Endm, after)) if inner_blocks.pop().is_none() => {
                    // In `done: ENDM` the label is the last line of the body.
                    if let [.., colon @ Token { kind: Kind::Colon, .. }, _] = tokens[..tokens.len() - after.len()] {
                        self.line.end = colon.span.end;
                        self.cut_line(&names, &mut body);
                    }
                    return Ok(body);
                }
                Some((opening @ (Directive::Macro | Directive::Block(_)), _)) => inner_blocks.push(opening),
                Some((Directive::Exitm, [_, ..])) => body.is_function |= !inner_blocks.contains(&Directive::Macro),
                Some((Directive::Local, locals))
                    if !has_statements && !locals.iter().any(|it| it.kind == Kind::Colon) =>
                {
                    let words = locals.iter().filter(|token| matches!(token.kind, Kind::Word | Kind::DotWord));
                    names.extend(words.map(|word| self.key(word.name)));
                    body.locals = names[body.parameters.len()..].to_vec();
                    continue;
                }
                _ => {}
            }
            if let [Token { kind: Kind::Colon, .. }, label] = tokens[..] {
                body.labels.push((self.names.folded(label.name), body.lines.len()));
            }
            has_statements |= !tokens.is_empty();
            self.cut_line(&names, &mut body);
        }
        self.lines.has_ended |= self.lines.frames.is_empty();
        Err(codes::UNBALANCED_BLOCK.at(opened_at, "no ENDM closes this block"))
    }

    /// The directive on a line that is not being assembled, and the tokens after it.
    pub(super) fn block_directive<'t>(&self, mut tokens: &'t [Token]) -> Option<(Directive, &'t [Token])> {
        while let [_, Token { kind: Kind::Colon, .. }, rest @ ..] | [Token { kind: Kind::Percent, .. }, rest @ ..] =
            tokens
        {
            tokens = rest;
        }
        // `get&name MACRO` has one name.
        while let [_, Token { kind: Kind::Ampersand, .. }, rest @ ..] = tokens
            && self.profile.has_microsoft_macros()
            && !rest.is_empty()
        {
            tokens = rest;
        }
        let directive = |index: usize| match self.head(*tokens.get(index)?) {
            Head::Directive(directive) => Some((directive, &tokens[index + 1..])),
            _ => None,
        };
        let first = directive(0);
        let second = directive(1).filter(|(second, _)| {
            *second == Directive::Macro && !self.is_ideal()
                || *second == Directive::Endm && self.profile.has_loose_lines
        });
        if first.is_some_and(|(first, _)| first.takes_prose()) { first } else { second.or(first) }
    }

    /// A parameter is found wherever it is a whole name; within quotes, only next to `&`. That `&` is dropped.
    fn cut_line(&self, names: &[Name], body: &mut Body) {
        let (text, base) = (self.sources.text(self.line), self.line.start);
        let span = |range: Range<usize>| Span::new(base + range.start as u32, base + range.end.max(range.start) as u32);
        let (first_part, mut copied, mut at, mut end, mut quote) = (body.parts.len(), 0, 0, text.len(), None);
        let mut is_comment = false;
        while at < text.len() {
            // To TASM, `.x` is a name of its own, and no parameter `x`.
            let dot = usize::from(text[at] == b'.' && quote.is_none() && self.context.syntax == Modes::TASM);
            let length = dot + text[at + dot..].iter().take_while(|&&byte| is_name_byte(byte)).count();
            match text[at] {
                b';' if quote.is_none() => {
                    // A `;;` comment belongs to the definition alone.
                    if text.get(at + 1) == Some(&b';') {
                        end = at + 1;
                        break;
                    } else if self.lister.is_none() || self.is_ideal() {
                        // Outside Ideal mode parameters are replaced in comments too, which only a listing shows.
                        break;
                    }
                    is_comment = true;
                }
                // There TASM drops one `&` of each run.
                b'&' if is_comment
                    && at >= copied
                    && !text[..at].ends_with(b"&")
                    && !self.profile.has_microsoft_macros() =>
                {
                    body.parts.push(Part { text: span(copied..at), parameter: None });
                    copied = at + 1;
                }
                mark @ (b'\'' | b'"') if quote.is_none_or(|open| open == mark) => quote = quote.xor(Some(mark)),
                _ if length > 0 => {
                    let before = at.checked_sub(1).map(|before| text[before]);
                    let (joins_left, joins_right) = (before == Some(b'&'), text.get(at + length) == Some(&b'&'));
                    let is_hidden = before == Some(b'%') && !self.profile.has_microsoft_macros() && !joins_right;
                    let is_replaced = match quote {
                        Some(_) if self.profile.has_microsoft_macros() => joins_left || joins_right,
                        // The `&` that closed one parameter does not open the next.
                        Some(_) => joins_left && at > copied && !text[copied..at].ends_with(b"&&"),
                        None => !is_hidden,
                    };
                    if let Some(parameter) = self.position_among(names, &text[at..at + length]).filter(|_| is_replaced)
                    {
                        body.parts.push(Part {
                            text: span(copied..at - usize::from(joins_left)),
                            parameter: Some(parameter),
                        });
                        copied = at + length + usize::from(joins_right);
                    }
                }
                _ => {}
            }
            at += length.max(1);
        }
        if end == text.len() || text[..end].trim_ascii() != b";" {
            body.parts.push(Part { text: span(copied..end), parameter: None });
            body.lines.push(Line { written: self.line, parts: first_part..body.parts.len() });
        }
    }

    fn position_among(&self, names: &[Name], word: &[u8]) -> Option<usize> {
        let is_word = |name: &Name| match self.naming.keeps_case {
            true => self.names.text(*name) == word,
            false => self.names.text(*name).eq_ignore_ascii_case(word),
        };
        names.iter().position(is_word)
    }
}
