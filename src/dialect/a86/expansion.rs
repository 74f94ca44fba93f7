//! Calling a macro: running its steps, a line at a time.
//!
//! A line is made only when the one before it has been assembled, because `#V` and `##IF` may depend on that.

use std::borrow::Cow;
use std::rc::Rc;

use super::macros::{Aspect, Base, Range, Specifier, Step, is_quoted};
use super::reader::{Frame, Reader};
use crate::diagnostic::{Result, codes, expansion_overflow};
use crate::lex::unquote;
use crate::limits;
use crate::source::{Overflow, Span};

pub struct Expansion {
    steps: Rc<[Step]>,
    next: usize,
    operands: Vec<Span>,
    loops: Vec<Loop>,
    /// For W, X, Y and Z: the innermost of the loops that uses it.
    variables: [Option<usize>; 4],
    called_at: Span,
}

struct Loop {
    variable: usize,
    /// The loop that had this variable before.
    hidden: Option<usize>,
    first_step: usize,
    current: i32,
    last: i32,
    direction: i32,
    /// What a character loop runs over. Its positions count from 0, and those of operands from 1.
    characters: Option<Vec<u8>>,
}

impl Loop {
    fn is_over(&self) -> bool {
        (self.last - self.current) * self.direction < 0
    }
}

impl Expansion {
    fn loop_of(&self, specifier: Specifier) -> Option<&Loop> {
        let Base::Variable(letter) = specifier.base else { return None };
        self.loops.get(self.variables[usize::from(letter - b'w')]?)
    }

    fn position(&self, specifier: Specifier) -> i32 {
        specifier.shift
            + match specifier.base {
                Base::Fixed(position) => position.into(),
                Base::Last => self.operands.len() as i32,
                Base::Variable(_) => self.loop_of(specifier).map_or(0, |found| found.current),
            }
    }

    fn leave_loop(&mut self) {
        if let Some(left) = self.loops.pop() {
            self.variables[left.variable] = left.hidden;
        }
    }
}

impl Reader<'_> {
    /// Operands are split at the commas outside quotes. An empty one at the end is not counted.
    pub fn call_macro(&mut self, steps: Rc<[Step]>, text: Span) -> Result<()> {
        let (mut operands, mut start, mut end, mut quote) = (Vec::new(), text.start, text.end, None);
        for (at, &byte) in (text.start..).zip(self.sources.text(text)) {
            match (is_quoted(byte, &mut quote), byte) {
                (false, b',') => operands.push(self.trimmed(Span::new(std::mem::replace(&mut start, at + 1), at))),
                (false, b';') => {
                    end = at;
                    break;
                }
                _ => {}
            }
        }
        let last = self.trimmed(Span::new(start, end));
        if quote.is_some() {
            return Err(codes::SYNTAX.at(last, "this string has no closing quote"));
        }
        operands.extend((!last.is_empty()).then_some(last));
        let called_at = operands.last().map_or(self.statement, |&last| self.statement.to(last));
        let expansion = Expansion { steps, next: 0, operands, loops: Vec::new(), variables: [None; 4], called_at };
        self.open_frame(Frame::Macro(expansion), called_at)
    }

    /// The next line that is not blank. An error ends the expansion.
    pub fn expand_line(&mut self, expansion: &mut Expansion) -> Result<Option<Span>> {
        let line = self.run_steps(expansion);
        if line.is_err() {
            expansion.next = expansion.steps.len();
        }
        line
    }

    fn run_steps(&mut self, expansion: &mut Expansion) -> Result<Option<Span>> {
        let (mut line, called_at) = (Vec::new(), expansion.called_at);
        let overflow = |overflow| expansion_overflow(called_at, overflow);
        let mut has_exited = false;
        while let Some(&step) = expansion.steps.get(expansion.next) {
            expansion.next += 1;
            // Steps that add no text take time too.
            self.charge(0, 1, called_at)?;
            match step {
                Step::LineEnd(written) => {
                    if has_exited {
                        expansion.next = expansion.steps.len();
                    }
                    if !line.trim_ascii().is_empty() {
                        return self.sources.add_line(&line, written, Some(called_at)).map(Some).map_err(overflow);
                    }
                    self.charge(0, std::mem::take(&mut line).len(), called_at)?;
                }
                _ if has_exited => {}
                Step::Text(text) => line.extend_from_slice(self.sources.text(text)),
                Step::Operand(aspect, specifier) => self.paste(aspect, specifier, expansion, &mut line)?,
                Step::Loop { variable, over, after } => self.enter_loop(variable, over, after, expansion)?,
                Step::EndLoop { stride } => {
                    self.charge(1, 0, called_at)?;
                    let Some(inner) = expansion.loops.last_mut() else { continue };
                    inner.current += stride * inner.direction;
                    if inner.is_over() {
                        expansion.leave_loop();
                    } else {
                        expansion.next = inner.first_step;
                    }
                }
                Step::Exit => has_exited = self.skip.is_none(),
            }
            if line.len() > limits::EXPANDED_LINE_LENGTH {
                return Err(overflow(Overflow::LineLength));
            }
        }
        // A loop that ran no times may have held the last line's end.
        let is_blank = line.trim_ascii().is_empty();
        (!is_blank).then(|| self.sources.add_line(&line, called_at, None).map_err(overflow)).transpose()
    }

    fn enter_loop(&mut self, letter: u8, over: Range, after: usize, expansion: &mut Expansion) -> Result<()> {
        let (current, last, direction, characters) = match over {
            Range::Up(from, to) => (expansion.position(from), expansion.position(to), 1, None),
            Range::Down(from, to) => (expansion.position(from), expansion.position(to), -1, None),
            Range::Characters(operand) => {
                let characters = match self.operand_text(operand, expansion) {
                    quoted @ [b'\'' | b'"', ..] => unquote(quoted).0.into_owned(),
                    plain => plain.to_vec(),
                };
                self.charge(0, characters.len(), expansion.called_at)?;
                (0, characters.len() as i32 - 1, 1, Some(characters))
            }
        };
        let variable = usize::from(letter - b'w');
        let (hidden, first_step) = (expansion.variables[variable], expansion.next);
        let entered = Loop { variable, hidden, first_step, current, last, direction, characters };
        if entered.is_over() {
            expansion.next = after;
        } else {
            expansion.variables[variable] = Some(expansion.loops.len());
            expansion.loops.push(entered);
        }
        Ok(())
    }

    fn paste(&mut self, aspect: Aspect, specifier: Specifier, expansion: &Expansion, line: &mut Vec<u8>) -> Result<()> {
        let written = self.operand_text(specifier, expansion);
        let text = match written {
            [b'#', quoted @ ..] if matches!(quoted, [b'\'' | b'"', ..]) => unquote(quoted).0,
            _ => Cow::from(written),
        };
        let number = match aspect {
            Aspect::Text => {
                line.extend_from_slice(&text);
                return Ok(());
            }
            Aspect::Length => written.len() as i128,
            Aspect::Position => expansion.position(specifier).into(),
            Aspect::Value if self.skip.is_some() => 0,
            Aspect::Value => {
                let (text, at) = (text.into_owned(), expansion.called_at);
                let text =
                    self.sources.add_line(&text, at, None).map_err(|overflow| expansion_overflow(at, overflow))?;
                self.constant_in_text(text, "an operand that is passed by value")?
            }
        };
        line.extend_from_slice(number.to_string().as_bytes());
        Ok(())
    }

    /// An operand that the call lacks is empty.
    fn operand_text<'a>(&'a self, specifier: Specifier, expansion: &'a Expansion) -> &'a [u8] {
        let Ok(position) = usize::try_from(expansion.position(specifier)) else { return &[] };
        let text = match expansion.loop_of(specifier).and_then(|found| found.characters.as_ref()) {
            Some(characters) => characters.get(position..=position),
            None => expansion.operands.get(position.wrapping_sub(1)).map(|&span| self.sources.text(span)),
        };
        text.unwrap_or_default()
    }
}
