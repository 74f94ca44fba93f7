//! Defining a macro: from the text between MACRO and #EM to a list of steps.
//!
//! A macro is text with `#` operators in it. They work anywhere, in strings and in the middle of names, so the body is
//! never split into tokens. It is cut at the operators, and `expansion` pastes the pieces together again.

use std::rc::Rc;

use super::reader::Reader;
use super::symbols::Meaning;
use super::tree::Named;
use crate::diagnostic::{Problem, Result, codes};
use crate::source::Span;

#[derive(Clone, Copy)]
pub enum Step {
    Text(Span),
    /// The line of the definition that ends here.
    LineEnd(Span),
    Operand(Aspect, Specifier),
    /// `after` is the step that follows the loop's end.
    Loop {
        variable: u8,
        over: Range,
        after: usize,
    },
    EndLoop {
        stride: i32,
    },
    Exit,
}

/// What is taken from an operand: `#1`, `#S1`, `#N1` or `#V1`.
#[derive(Clone, Copy)]
pub enum Aspect {
    Text,
    Length,
    Position,
    Value,
}

#[derive(Clone, Copy)]
pub enum Range {
    Up(Specifier, Specifier),
    Down(Specifier, Specifier),
    Characters(Specifier),
}

/// Which operand is meant. Each `A` before it adds one to `shift`, and each `B` takes one away.
#[derive(Clone, Copy)]
pub struct Specifier {
    pub base: Base,
    pub shift: i32,
}

#[derive(Clone, Copy)]
pub enum Base {
    Fixed(u8),
    Last,
    /// W, X, Y or Z.
    Variable(u8),
}

/// A macro whose #EM has not come yet.
pub struct Definition {
    /// There is none if the MACRO line had an error.
    name: Option<Named>,
    opened_at: Span,
    steps: Vec<Step>,
    /// The first steps of the loops that are open.
    loops: Vec<usize>,
    is_broken: bool,
    /// A line with the word that ends a macro in other assemblers.
    endm: Option<Span>,
}

impl Definition {
    pub fn new(name: Option<Named>, opened_at: Span) -> Definition {
        Definition { name, opened_at, steps: Vec::new(), loops: Vec::new(), is_broken: false, endm: None }
    }

    pub fn unclosed(&self) -> Problem {
        let problem = codes::UNBALANCED_BLOCK.at(self.opened_at, "this macro has no #EM to end it");
        let Some(endm) = self.endm else { return problem };
        problem
            .label(endm, "ENDM is how TASM and MASM end one")
            .help("in A86 a macro ends with #EM, and its operands have no names: they are #1, #2 and so on")
    }

    fn close_loop(&mut self, stride: i32) -> Option<Range> {
        let start = self.loops.pop()?;
        self.steps.push(Step::EndLoop { stride });
        let end = self.steps.len();
        let Step::Loop { over, after, .. } = &mut self.steps[start] else { return None };
        *after = end;
        Some(*over)
    }
}

impl Reader<'_> {
    /// Adds a line to the open definition. If that ends it, returns the rest of the line.
    pub fn definition_line(&mut self, line: Span) -> Option<Span> {
        let mut definition = self.definition.take()?;
        let line = self.trimmed(line);
        if self.sources.text(line).get(..4).is_some_and(|word| word.eq_ignore_ascii_case(b"endm")) {
            definition.endm.get_or_insert(Span::new(line.start, line.start + 4));
        }
        let (mut rest, mut quote) = (line, None);
        loop {
            let length = plain_length(self.sources.text(rest), &mut quote) as u32;
            if length != 0 {
                definition.steps.push(Step::Text(Span::new(rest.start, rest.start + length)));
            }
            rest.start += length;
            if self.take(&mut rest) != Some(b'#') {
                break;
            }
            if self.sources.text(rest).get(..2).is_some_and(|word| word.eq_ignore_ascii_case(b"em")) {
                self.close_definition(definition, line);
                return Some(Span::new(rest.start + 2, rest.end));
            }
            let outcome = self.macro_operator(&mut rest, &mut definition);
            definition.is_broken |= outcome.is_err();
            self.report(outcome);
        }
        if !line.is_empty() {
            definition.steps.push(Step::LineEnd(line));
        }
        self.definition = Some(definition);
        None
    }

    fn close_definition(&mut self, mut definition: Definition, line: Span) {
        definition.steps.push(Step::LineEnd(line));
        while definition.close_loop(1).is_some() {}
        let steps = if definition.is_broken { Vec::new() } else { definition.steps };
        if let Some(name) = definition.name {
            let outcome = self.define(name, Meaning::Macro(Rc::from(steps)));
            self.report(outcome);
        }
    }

    /// Reads what follows a `#`.
    fn macro_operator(&mut self, rest: &mut Span, definition: &mut Definition) -> Result<()> {
        let (hash, before) = (rest.start - 1, *rest);
        let bad = |rest: &Span, message: &str| codes::MACRO_OPERATOR.at(Span::new(hash, rest.start), message);
        let step = match self.take(rest) {
            Some(b'#') => Step::Text(Span::new(hash, hash + 1)),
            Some(b's') => Step::Operand(Aspect::Length, self.specifier(rest, hash)?),
            Some(b'n') => Step::Operand(Aspect::Position, self.specifier(rest, hash)?),
            Some(b'v') => Step::Operand(Aspect::Value, self.specifier(rest, hash)?),
            Some(kind @ (b'r' | b'q' | b'c')) => {
                let Some(variable @ b'w'..=b'z') = self.take(rest) else {
                    return Err(
                        bad(rest, "a loop needs a variable: W, X, Y or Z").help("`#RX1L` runs X from 1 to the last")
                    );
                };
                let first = self.specifier(rest, hash)?;
                let over = match kind {
                    b'r' => Range::Up(first, self.specifier(rest, hash)?),
                    b'q' => Range::Down(first, self.specifier(rest, hash)?),
                    _ => Range::Characters(first),
                };
                definition.loops.push(definition.steps.len());
                Step::Loop { variable, over, after: 0 }
            }
            Some(b'e') => match self.take(rest) {
                Some(b'x') => Step::Exit,
                Some(kind @ (b'r' | b'q' | b'c' | b'1'..=b'4')) => {
                    let stride = char::from(kind).to_digit(10).unwrap_or(1) as i32;
                    return match (definition.close_loop(stride), kind) {
                        (Some(Range::Up(..)), b'r') | (Some(Range::Down(..)), b'q') => Ok(()),
                        (Some(Range::Characters(_)), b'c') | (Some(_), b'1'..=b'4') => Ok(()),
                        _ if definition.is_broken => Ok(()),
                        _ => Err(bad(rest, "no loop of this kind is open")
                            .help("#ER ends a loop that #R began, #EQ one that #Q began, and #EC one that #C began")),
                    };
                }
                _ => return Err(bad(rest, "after `#E` comes M, X, R, Q, C, or a step from 1 to 4")),
            },
            _ => {
                *rest = before;
                Step::Operand(Aspect::Text, self.specifier(rest, hash)?)
            }
        };
        definition.steps.push(step);
        Ok(())
    }

    fn specifier(&mut self, rest: &mut Span, hash: u32) -> Result<Specifier> {
        let mut shift: i32 = 0;
        let base = loop {
            let before = *rest;
            match self.take(rest) {
                Some(b'a') if shift < 255 => shift += 1,
                Some(b'b') if shift > -255 => shift -= 1,
                Some(digit @ b'1'..=b'9') => break Base::Fixed(digit - b'0'),
                Some(b'l') => break Base::Last,
                Some(variable @ b'w'..=b'z') => break Base::Variable(variable),
                Some(b'(') => break Base::Fixed(self.operand_number(rest)?),
                _ => {
                    *rest = before;
                    let at = Span::new(hash, (rest.start + 1).min(rest.end));
                    return Err(codes::MACRO_OPERATOR.at(at, "this `#` names no operand of the macro").help(
                        "operands are #1 to #9, #L for the last, and #W to #Z in a loop; `##` is a plain `#`, \
                         even in a string",
                    ));
                }
            }
        };
        Ok(Specifier { base, shift })
    }

    /// The constant in `#RX1(100)`, after its opening parenthesis.
    fn operand_number(&mut self, rest: &mut Span) -> Result<u8> {
        let (start, mut depth) = (rest.start, 1);
        while depth != 0 {
            match self.take(rest) {
                Some(b'(') => depth += 1,
                Some(b')') => depth -= 1,
                Some(_) => {}
                None => return Err(codes::SYNTAX.at(Span::new(start - 1, start), "this `(` is never closed")),
            }
        }
        let text = Span::new(start, rest.start - 1);
        let number = self.constant_in_text(text, "the number of an operand")?;
        u8::try_from(number).map_err(|_| codes::VALUE_OUT_OF_RANGE.at(text, "the number of an operand is 255 at most"))
    }

    /// The next character, in lower case.
    fn take(&self, rest: &mut Span) -> Option<u8> {
        let first = self.sources.text(*rest).first()?;
        rest.start += 1;
        Some(first.to_ascii_lowercase())
    }
}

/// How much comes before the next `#`, or before a comment.
fn plain_length(text: &[u8], quote: &mut Option<u8>) -> usize {
    text.iter().take_while(|&&byte| byte != b'#' && (is_quoted(byte, quote) || byte != b';')).count()
}

/// Follows strings through a text, a byte at a time. `quote` is that of the string that is open.
pub fn is_quoted(byte: u8, quote: &mut Option<u8>) -> bool {
    match *quote {
        Some(open) if open == byte => *quote = None,
        None if matches!(byte, b'\'' | b'"') => *quote = Some(byte),
        _ => {}
    }
    quote.is_some()
}
