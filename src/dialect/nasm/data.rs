//! DB and its kin, RESB and its kin, INCBIN and ALIGN.

use super::evaluate::Lookahead;
use super::keyword::{Modifier, Padding};
use super::section::Space;
use super::syntax::{Action, Expression, Item, Node, Unary};
use super::{Reader, literal};
use crate::diagnostic::{Result, codes, expansion_overflow, past_limit};
use crate::program::{Datum, Fill};
use crate::source::{Span, string_bytes};
use crate::value::Value;
use crate::x86::{Mnemonic, Prefix, Size};

/// All that a 32-bit offset can reach.
const SECTION_BYTES: u64 = u32::MAX as u64;
const RESERVED_AT_ONCE: u64 = 16 << 20;

impl Reader<'_> {
    pub(super) fn data(&mut self, unit: u8, count: u64) -> Result<()> {
        if let Some(prefix) = self.line.prefixes.first() {
            let word = if matches!(prefix, Prefix::Segment(_)) { "a register" } else { "a prefix" };
            let message = format!("this line starts with the name of {word}, which is no label and is left out");
            self.diagnostics.push(codes::DATA_DROPPED.at(self.line.span, message));
        }
        let mut data = Vec::with_capacity(self.line.items.len());
        self.items(&mut 0, unit, &mut data)?;
        self.store(data, count, self.line.span)
    }

    /// Reads the line's items from `next` to the end of their group.
    fn items(&mut self, next: &mut usize, unit: u8, data: &mut Vec<Datum>) -> Result<()> {
        let is_in_group = *next != 0;
        while let Some(&item) = self.line.items.get(*next) {
            *next += 1;
            match item {
                Item::End => break,
                Item::Dropped(span, gap) => {
                    let problem = codes::DATA_DROPPED.at(span, "this has no comma before it, and is left out");
                    self.diagnostics.push(problem.fix(Span::new(gap, gap), ","));
                }
                Item::Value(expression) if !is_in_group && self.is_string_in_parentheses(expression) => {
                    data.push(self.integer(expression, unit, expression.span)?);
                }
                Item::Value(expression) => data.push(self.datum(expression, unit)?),
                Item::Blank if self.sections.space == Space::Stored => data.push(Datum::Bytes(vec![0; unit.into()])),
                Item::Blank => data.push(Datum::Reserved(unit.into())),
                Item::Sized(Modifier::Size(size), _) => self.items(next, size.bytes() as u8, data)?,
                Item::Sized(_, span) => return Err(codes::SYNTAX.at(span, "this word cannot stand before data")),
                Item::Dup(count) => {
                    let (count, mut items) = (self.count(count, "dup", Lookahead::Differences)?, Vec::new());
                    self.items(next, unit, &mut items)?;
                    data.push(Datum::Dup { count, items });
                }
            }
        }
        Ok(())
    }

    /// `db ('ab')` is a number, cut to a byte. Parentheses leave no node, so the text has to tell.
    #[inline]
    fn is_string_in_parentheses(&self, expression: Expression) -> bool {
        let [(Node::String, string)] = self.line.nodes[expression.nodes()] else { return false };
        let line = self.sources.region(string).0;
        self.sources.text(Span::new(line.start, string.start)).trim_ascii_end().ends_with(b"(")
            && self.sources.text(Span::new(string.end, line.end)).trim_ascii_start().starts_with(b")")
    }

    #[inline]
    fn datum(&mut self, expression: Expression, unit: u8) -> Result<Datum> {
        let span = expression.span;
        let (real, is_negative) = match self.line.nodes[expression.nodes()] {
            [(Node::String, text)] => {
                let characters = literal::characters(self.sources.text(text), text)?;
                let mut bytes =
                    string_bytes(&characters, text, self.input.options.code_page, self.diagnostics).into_owned();
                bytes.resize(bytes.len().next_multiple_of(unit.into()), 0);
                return Ok(Datum::Bytes(bytes));
            }
            [(Node::Real, real)] | [(Node::Real, real), (Node::Unary(Unary::Plus), _)] => (real, false),
            [(Node::Real, real), (Node::Unary(Unary::Negate), _)] => (real, true),
            _ => return self.integer(expression, unit, span),
        };
        let bits = self.real(real, is_negative, unit)?;
        Ok(match Size::from_bytes(unit.into()) {
            Some(size) => Datum::Wide { bits, size },
            None => Datum::Bytes(bits.to_le_bytes().into()),
        })
    }

    #[inline]
    fn integer(&mut self, expression: Expression, unit: u8, span: Span) -> Result<Datum> {
        let size = Size::from_bytes(unit.into()).filter(|&size| size != Size::Tbyte).ok_or_else(|| {
            let problem = codes::BAD_EXPRESSION.at(span, format!("an item of {unit} bytes cannot be an integer"));
            problem.help("write a real, such as `1.0`")
        })?;
        let value = self.value(expression)?;
        if let Some(number) = value.as_constant().filter(|&number| !size.holds(number)) {
            let message = format!("{number} is too large for a {}, and is cut to fit", size.noun());
            self.diagnostics.push(codes::VALUE_TRUNCATED.at(span, message));
        }
        Ok(Datum::Number { value, size, span })
    }

    /// Adds `count` copies of some data, or only their room where nothing is stored.
    pub(super) fn store(&mut self, mut data: Vec<Datum>, count: u64, span: Span) -> Result<()> {
        if count != 1 {
            data = vec![Datum::Dup { count, items: data }];
        }
        if self.sections.space == Space::Stored {
            return self.program.data(data, span);
        }
        let size = Datum::size_of(&data);
        if size != 0 && !data.iter().all(Datum::is_reserved) {
            let help = "reserve room here with `resb`, and put what has a value in `section .data` or `section .text`";
            let code = if self.sections.space == Space::Reserved { &codes::DATA_DROPPED } else { &codes::MISPLACED };
            self.diagnostics.push(code.at(span, "this is not stored: only room is kept here").help(help));
        }
        self.reserve(size, span)
    }

    pub(super) fn reserve_items(&mut self, unit: u8, count: u64) -> Result<()> {
        let items = self.count(self.only_operand("resb")?, "resb", Lookahead::Allowed)?;
        self.reserve(items.saturating_mul(unit.into()).saturating_mul(count), self.line.span)
    }

    /// In a section that is stored, room is zeros.
    pub(super) fn reserve(&mut self, size: u64, span: Span) -> Result<()> {
        match &mut self.sections.space {
            Space::Stored => {
                let zero = Datum::Number { value: Value::ZERO, size: Size::Byte, span };
                self.program.data(vec![Datum::Dup { count: size, items: vec![zero] }], span)
            }
            Space::Absolute { counter } => {
                *counter = counter.plus(size as i64);
                Ok(())
            }
            Space::Reserved if size.saturating_add(self.program.current().counter().into()) > SECTION_BYTES => {
                Err(past_limit(span, SECTION_BYTES as usize, "bytes in a section"))
            }
            // Room takes no memory, so it may pass the limit on output, a part at a time.
            Space::Reserved => (0..size).step_by(RESERVED_AT_ONCE as usize).try_for_each(|done| {
                self.program.data(vec![Datum::Reserved((size - done).min(RESERVED_AT_ONCE) as u32)], span)
            }),
        }
    }

    fn count(&mut self, expression: Expression, user: &'static str, lookahead: Lookahead) -> Result<u64> {
        let number = self.number(expression, user, lookahead)?.unwrap_or(0);
        let negative = |_| {
            codes::VALUE_OUT_OF_RANGE.at(expression.span, format!("this comes to {number}, and cannot be negative"))
        };
        number.try_into().map_err(negative)
    }

    /// `incbin "file", skipped, length`
    pub(super) fn include_binary(&mut self, count: u64) -> Result<()> {
        let (operands, span) = (self.operands_of("incbin", 1, 3)?, self.line.span);
        let Some((Node::String, at)) = self.line.lone_node(operands[0]) else {
            return Err(codes::SYNTAX.at(operands[0].span, "`incbin` needs the name of a file, in quotes"));
        };
        let mut bounds = [0, u64::MAX];
        for (bound, &operand) in bounds.iter_mut().zip(&operands[1..]) {
            *bound = self.count(operand, "incbin", Lookahead::Refused)?;
        }
        let name = literal::characters(self.sources.text(at), at)?.into_owned();
        if !self.binaries.contains_key(&name) {
            let (path, bytes) = self.input.finder.find(&name, self.sources, at)?;
            // It is listed among the sources, so that no output can take its place.
            let listed = self.sources.add_include(&path, b"", at).and_then(|_| self.sources.charge(0, bytes.len()));
            listed.map_err(|overflow| expansion_overflow(at, overflow))?;
            self.binaries.insert(name.clone(), bytes);
        }
        let file = &self.binaries[&name];
        let tail = &file[bounds[0].min(file.len() as u64) as usize..];
        let part = &tail[..bounds[1].min(tail.len() as u64) as usize];
        match self.sections.space {
            Space::Stored if count != 0 => self.store(vec![Datum::Bytes(part.to_vec())], count, span),
            _ => self.reserve(count.saturating_mul(part.len() as u64), span),
        }
    }

    /// Pads with the line's action; without one, ALIGN pads with NOP and ALIGNB with room.
    pub(super) fn align(&mut self, padding: Padding, to: Expression) -> Result<()> {
        let alignment = self.alignment(to, "align")?;
        if !self.sections.ignores_align {
            self.raise_alignment(alignment);
        }
        let fill = match (self.sections.space, self.line.action, &self.line.items[..]) {
            (Space::Absolute { .. }, ..) => None,
            (Space::Reserved, None, _) => Some(Fill::Reserved),
            (Space::Stored, None, _) if padding == Padding::AlignB => Some(Fill::Byte(0)),
            (Space::Stored, None | Some(Action::Instruction(Mnemonic::Nop)), _) => Some(Fill::Byte(Fill::NOP)),
            (Space::Stored, Some(Action::Data(1)), &[Item::Value(value)]) => match self.line.lone_node(value) {
                Some((Node::Number(byte), _)) => Some(Fill::Byte(byte as u8)),
                _ => None,
            },
            _ => None,
        };
        if let Some(fill) = fill {
            self.program.align(alignment, fill, to.span);
            return self.program.check_limits(0, 0, to.span);
        }
        let start = self.section_start();
        let gap = (self.bytes_since(start, to.span).wrapping_neg() & i64::from(alignment - 1)) as u64;
        match self.line.action {
            Some(action) => self.act(action, gap, false),
            None => self.reserve(gap, to.span),
        }
    }

    pub(super) fn alignment(&mut self, expression: Expression, user: &'static str) -> Result<u32> {
        let number = self.number(expression, user, Lookahead::Refused)?.unwrap_or(1);
        u32::try_from(number).ok().filter(|alignment| alignment.is_power_of_two()).ok_or_else(|| {
            codes::VALUE_OUT_OF_RANGE
                .at(expression.span, format!("an alignment is a power of two, and {number} is not"))
        })
    }
}
