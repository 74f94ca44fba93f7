//! Working out an expression, and turning the [`Sum`] into what a statement needs: a value, or a plain number.

use super::sum::{Base, Knowledge, Sum};
use super::symbols::Foresight;
use super::syntax::{Binary, Expression, Node, Operand, Unary};
use super::{Reader, literal};
use crate::diagnostic::{Problem, Result, codes};
use crate::source::{Span, string_bytes};
use crate::value::{PlaceId, Value};

/// How far a number that is needed at once may depend on names from further down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lookahead {
    Refused,
    /// To NASM's first pass one unknown name less another is zero, so TIMES takes `end - start`.
    Differences,
    Allowed,
}

impl Reader<'_> {
    #[inline]
    pub(super) fn evaluate(&mut self, expression: Expression) -> Result<Sum> {
        match expression.end - expression.start {
            1 => self.leaf(expression.start as usize, Foresight::StandIn),
            _ => self.run(expression, Foresight::StandIn),
        }
    }

    fn run(&mut self, expression: Expression, foresight: Foresight) -> Result<Sum> {
        let mut stack = std::mem::take(&mut self.stack);
        stack.clear();
        let done = expression.nodes().try_for_each(|index| self.step(index, &mut stack, foresight));
        let sum = stack.pop().unwrap_or_default();
        self.stack = stack;
        done.map(|()| sum)
    }

    #[inline]
    pub(super) fn step(&mut self, index: usize, stack: &mut Vec<Sum>, foresight: Foresight) -> Result<()> {
        let (node, span) = self.line.nodes[index];
        let used = match (node, &mut stack[..]) {
            (Node::Binary(operator), [.., left, right]) => self.combine(left, operator, right, span).map(|()| 1)?,
            (Node::Unary(operator), [.., operand]) => self.apply(operator, operand, span).map(|()| 0)?,
            (Node::Choose, [.., test, this, that]) => {
                *test = match test.as_constant() {
                    Some(number) => std::mem::take(if number != 0 { this } else { that }),
                    None => self.not_numbers(&[test], span)?,
                };
                2
            }
            _ => return self.leaf(index, foresight).map(|sum| stack.push(sum)),
        };
        stack.truncate(stack.len() - used);
        Ok(())
    }

    #[inline(always)]
    fn leaf(&mut self, index: usize, foresight: Foresight) -> Result<Sum> {
        match self.line.nodes[index] {
            (Node::Number(number), _) => Ok(Sum::constant(number.into())),
            (Node::Register(register), _) => Ok(Sum::of(Base::Register(register), 0)),
            (Node::Name(written), span) => {
                let name = self.full_name(written);
                self.line.nodes[index].0 = Node::Symbol(name);
                Ok(self.use_symbol(name, span))
            }
            _ => self.rarer_leaf(index, foresight),
        }
    }

    fn rarer_leaf(&mut self, index: usize, foresight: Foresight) -> Result<Sum> {
        let (node, span) = self.line.nodes[index];
        Ok(match node {
            Node::Symbol(name) => self.look_up(name, foresight),
            Node::Address(index) => Sum::from_value(self.line.addresses[index as usize]),
            Node::Here | Node::SectionStart => {
                let value = if node == Node::Here { self.line_start() } else { self.section_start() };
                self.line.nodes[index].0 = Node::Address(self.line.addresses.len() as u32);
                self.line.addresses.push(value);
                Sum::from_value(value)
            }
            Node::LongNumber => Sum::constant(literal::integer(self.sources.text(span)).ok().flatten().unwrap_or(0)),
            Node::String => Sum::constant(self.characters_as_number(span)?),
            _ => Sum::constant(self.real_as_number(index)?),
        })
    }

    /// The first character is the lowest byte, as it would be in memory.
    fn characters_as_number(&mut self, span: Span) -> Result<i64> {
        let characters = literal::characters(self.sources.text(span), span)?;
        let bytes = string_bytes(&characters, span, self.input.options.code_page, self.diagnostics);
        if bytes.len() > 4 {
            let message = "only the first four characters of this string count as a number";
            self.diagnostics.push(codes::VALUE_TRUNCATED.at(span, message));
        }
        Ok(bytes.iter().take(4).rfold(0, |number, &byte| number << 8 | i64::from(byte)))
    }

    /// Converting a real is slow, the more so the wider it is, so the work counts against the limit on expanded text.
    pub(super) fn real(&mut self, span: Span, is_negative: bool, unit: u8) -> Result<u128> {
        self.charge(0, (3 * usize::from(unit) + span.len()) * usize::from(unit), span)?;
        literal::real(self.sources, span, is_negative, unit)
    }

    /// A real may stand only in `__float32__(…)` and its kin, which take over its sign.
    fn real_as_number(&mut self, index: usize) -> Result<i64> {
        match self.line.nodes[index..] {
            [(_, span), (Node::Unary(Unary::BitsOfReal(unit)), _), ..] => Ok(self.real(span, false, unit)? as i64),
            [(_, span), (Node::Unary(Unary::Negate), _), (Node::Unary(Unary::BitsOfReal(unit)), _), ..] => {
                Ok(Unary::Negate.of(self.real(span, true, unit)? as i64))
            }
            _ => Err(codes::BAD_EXPRESSION
                .at(self.line.nodes[index].1, "a whole number is needed here, and this is a real")
                .help("a real stands alone in `dd`, `dq` or `dt`; `__float32__(1.5)` gives its bits as a number")),
        }
    }

    fn apply(&mut self, operator: Unary, operand: &mut Sum, span: Span) -> Result<()> {
        match (operator, operand.as_constant()) {
            (_, Some(number)) => operand.number = operator.of(number),
            (Unary::Plus, _) => {}
            (Unary::Negate, _) if operand.scale(-1).is_some() => {}
            _ => *operand = self.not_numbers(&[operand], span)?,
        }
        Ok(())
    }

    #[inline]
    fn combine(&mut self, left: &mut Sum, operator: Binary, right: &mut Sum, span: Span) -> Result<()> {
        let divided = || codes::DIVISION_BY_ZERO.at(span, "this divides by zero");
        let mut distance = |from, to| self.program.distance(Value::offset_of(to), Value::offset_of(from), span);
        let done = match (operator, left.as_constant(), right.as_constant()) {
            (_, Some(one), Some(other)) => {
                left.number = operator.of(one, other).ok_or_else(divided)?;
                Some(())
            }
            (Binary::Add, ..) => left.add(right, distance),
            (Binary::Subtract, ..) => right.scale(-1).and_then(|()| left.add(right, distance)),
            (Binary::Multiply, _, Some(factor)) => left.scale(factor),
            (Binary::Multiply, Some(factor), _) => {
                std::mem::swap(left, right);
                left.scale(factor)
            }
            _ if operator.is_comparison() => compare(left, operator, right, &mut distance),
            _ => None,
        };
        if done.is_none() {
            *left = self.not_numbers(&[left, right], span)?;
        }
        Ok(())
    }

    /// An operator was given something other than numbers. That is no error yet if they may turn out to be.
    #[cold]
    fn not_numbers(&self, operands: &[&Sum], span: Span) -> Result<Sum> {
        let is_known = operands.iter().all(|operand| operand.is_known());
        if operands.iter().any(|operand| operand.register().is_some()) {
            let problem = register_in_expression(span);
            return Err(if is_known { problem } else { problem.help("a scale must be defined above this line") });
        }
        if !is_known {
            return Ok(Sum::unknown());
        }
        Err(codes::ADDRESS_ARITHMETIC
            .at(span, "this operator needs plain numbers, and a label is an address")
            .help("the distance between two labels is a number: for an offset in the section, write `(label - $$)`"))
    }

    /// A sum with no register in it, as a number or one address. `None` if it has to wait for a later name.
    #[inline]
    pub(super) fn value_of_sum(&mut self, sum: &Sum, span: Span) -> Result<Option<Value>> {
        let mut places = sum.terms.iter().filter_map(|term| match term.base {
            Base::Place(place) => Some((place, term.weight)),
            Base::Register(_) => None,
        });
        match (places.next(), places.next()) {
            _ if sum.knowledge == Knowledge::Unknown => Ok(None),
            (None, _) => Ok(Some(Value::constant(sum.number))),
            (Some((place, 1)), None) => Ok(Some(Value::offset_of(place).plus(sum.number))),
            _ if !sum.is_known() => Ok(None),
            (Some((from, -1)), None) => self.difference(None, from, sum, span),
            (Some((to, 1)), Some((from, -1))) | (Some((from, -1)), Some((to, 1))) if places.next().is_none() => {
                self.difference(Some(to), from, sum, span)
            }
            _ => Err(not_one_address(span)),
        }
    }

    /// The linker can subtract an address only if it lies in the section that is being assembled.
    fn difference(&mut self, to: Option<PlaceId>, from: PlaceId, sum: &Sum, span: Span) -> Result<Option<Value>> {
        let to = match to {
            Some(place) => Value::offset_of(place),
            None => self.address_zero(span)?,
        };
        let value = self.counted_from(to.plus(sum.number), Value::offset_of(from), span);
        value.map(Some).ok_or_else(|| not_one_address(span))
    }

    /// A number or an address, with a stand-in for whatever is not known yet.
    #[inline]
    pub(super) fn value(&mut self, expression: Expression) -> Result<Value> {
        let sum = self.evaluate(expression)?;
        if sum.register().is_some() {
            return Err(register_in_expression(expression.span));
        }
        let value = self.value_of_sum(&sum, expression.span)?;
        Ok(value.unwrap_or_else(|| self.value_later(expression, false)))
    }

    /// A number that is needed now, by the directive `user`. There is none if it waits for another reading, or if its
    /// error is told elsewhere.
    pub(super) fn number(
        &mut self,
        expression: Expression,
        user: &'static str,
        lookahead: Lookahead,
    ) -> Result<Option<i64>> {
        let span = expression.span;
        let Some(sum) = self.needed_now(expression, user, lookahead)? else { return Ok(None) };
        if sum.register().is_some() {
            return Err(register_in_expression(span));
        }
        let not_a_number = || {
            codes::CONSTANT_NEEDED
                .at(span, format!("`{user}` needs a plain number, and this is an address"))
                .help("the distance between two labels is a number: `$ - $$` is the offset of this line in its section")
        };
        sum.as_constant().map(Some).ok_or_else(not_a_number)
    }

    pub(super) fn needed_now(
        &mut self,
        expression: Expression,
        user: &'static str,
        lookahead: Lookahead,
    ) -> Result<Option<Sum>> {
        let sum = self.evaluate(expression)?;
        if sum.is_known() {
            return Ok(Some(sum));
        }
        let unseen = self.line.nodes[expression.nodes()].iter().filter_map(|&(node, span)| match node {
            Node::Symbol(name) if !self.symbols.has_seen_definition(name) => Some((name, span)),
            _ => None,
        });
        if let ([(name, span)], Lookahead::Differences) | ([(name, span), ..], Lookahead::Refused) =
            (&unseen.collect::<Vec<_>>()[..], lookahead)
        {
            self.symbols.note_too_early(*name, *span, user);
            return Ok(None);
        }
        let guess = self.run(expression, Foresight::LastReading);
        self.program.guessed(expression.span, guess.as_ref().ok().and_then(Sum::as_constant));
        Ok(Some(guess?).filter(Sum::is_known))
    }

    /// The expression of an operand that may have no brackets, size or segment.
    pub(super) fn plain(&self, operand: &Operand) -> Result<Expression> {
        if operand.is_bracketed || operand.qualifiers.segment.is_some() || operand.qualifiers.paragraph.is_some() {
            let problem = codes::CONSTANT_NEEDED.at(operand.span, "a value is needed here, and this names memory");
            return Err(problem.help("what memory holds is known only when the program runs"));
        }
        Ok(operand.value)
    }
}

/// Two addresses are compared by their difference.
fn compare(
    left: &mut Sum,
    operator: Binary,
    right: &Sum,
    distance: impl FnMut(PlaceId, PlaceId) -> Option<i64>,
) -> Option<()> {
    let mut difference = right.clone();
    difference.scale(-1)?;
    difference.add(left, distance)?;
    let is_equality = matches!(operator, Binary::Equal | Binary::NotEqual);
    let number = difference.as_constant().or((is_equality && difference.is_known()).then_some(1))?;
    *left = Sum::constant(operator.of(number, 0)?);
    Some(())
}

pub fn register_in_expression(span: Span) -> Problem {
    codes::BAD_EXPRESSION
        .at(span, "a register cannot be part of this expression")
        .help("expressions are worked out before the program runs; only an address in brackets can add registers")
}

pub fn not_one_address(span: Span) -> Problem {
    codes::ADDRESS_ARITHMETIC
        .at(span, "this is neither a number nor one address")
        .help("a number may be added to a label, and a label subtracted from another of the same section")
}
