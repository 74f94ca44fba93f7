//! Walking an expression's tree, and what to do about a name that is not defined yet.
//!
//! Usually the walk halts, and the statement is put aside until the source has been read. A count or a condition cannot
//! wait: it takes what the name meant in the last reading, and the source is read again until that proves right.

use super::{Term, TermKind, Type, TypeKind};
use crate::diagnostic::{Problem, Result, codes, expansion_overflow, past_limit};
use crate::dialect::masm::Reader;
use crate::dialect::masm::symbols::{Class, Meaning, Scope, SymbolId};
use crate::dialect::masm::syntax::{Binary, Cursor, Expr, NodeId};
use crate::lex::{BadNumber, Token, unquote};
use crate::limits;
use crate::source::{Origin, Span, string_bytes};
use crate::value::{Frame, Value};

pub enum Halt {
    /// The expression names something that may be defined further down.
    Forward,
    Failed(Problem),
}

pub type Outcome<T> = std::result::Result<T, Halt>;

impl From<Problem> for Halt {
    fn from(problem: Problem) -> Halt {
        Halt::Failed(problem)
    }
}

/// What an undefined name comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foresight {
    Halt,
    /// Some address, as a single pass must assume.
    Placeholder,
    /// What it meant in the last reading.
    Recall,
    /// An error: the source has been read.
    Final,
}

impl Reader<'_> {
    #[inline]
    pub fn evaluate(&mut self, node: NodeId) -> Outcome<Term> {
        self.evaluate_node(node, false)
    }

    #[inline]
    pub(super) fn evaluate_in(&mut self, node: NodeId, in_brackets: bool) -> Outcome<Term> {
        let term = self.evaluate_node(node, in_brackets)?;
        Ok(if in_brackets { self.in_address(term) } else { term })
    }

    #[inline]
    fn evaluate_node(&mut self, node: NodeId, in_brackets: bool) -> Outcome<Term> {
        match self.tree.expr(node) {
            Expr::Register(register) => Ok(Term { kind: TermKind::Register(register), ..Term::ZERO }),
            Expr::Number(number) => Ok(Term::number(number.into())),
            Expr::Symbol(symbol) => self.symbol_term(symbol, self.tree.span(node)),
            _ if self.depth > 2 * limits::EXPRESSION_DEPTH => {
                let what = "operators and parentheses in one expression, with the equates that it uses";
                Err(past_limit(self.tree.span(node), 2 * limits::EXPRESSION_DEPTH, what).into())
            }
            expr => {
                self.depth += 1;
                let outcome = self.evaluate_compound(expr, self.tree.span(node), in_brackets);
                self.depth -= 1;
                outcome
            }
        }
    }

    fn evaluate_compound(&mut self, expr: Expr, span: Span, in_brackets: bool) -> Outcome<Term> {
        match expr {
            Expr::Brackets(inner) => {
                let term = self.evaluate_in(inner, true)?;
                Ok(Term { is_bracketed: true, width: None, address_width: term.width.or(term.address_width), ..term })
            }
            Expr::Parentheses(inner) => self.evaluate_in(inner, in_brackets),
            Expr::Binary(Binary::Ptr, size, operand) => self.cast(size, operand, in_brackets),
            Expr::Binary(Binary::Override, segment, operand) => self.overridden(segment, operand, in_brackets),
            Expr::Binary(operator, left, right) => self.binary(operator, left, right, in_brackets),
            Expr::Unary(operator, operand) => self.unary(operator, operand, span, in_brackets),
            Expr::Field(record, _) if self.is_ideal() && !in_brackets && self.names_a_type(record) => {
                let (at, name) = (self.tree.span(record), self.sources.quote(self.tree.span(record)));
                let problem = codes::SYNTAX.at(at, "in Ideal mode a dot needs an address before it, not a structure");
                Err(problem.help(format!("a field's offset is `offset ({name} 0).field`")).into())
            }
            Expr::Field(record, name) => {
                let record = self.evaluate_in(record, in_brackets)?;
                self.field(record, name, span)
            }
            Expr::Bits(record, fields) => match self.evaluate(record)? {
                Term { kind: TermKind::Type, ty: Type { kind: TypeKind::Record(record), .. }, .. } => {
                    Ok(Term::number(self.record_value(record, fields)?))
                }
                _ => Err(codes::SYNTAX.at(span, "only the name of a RECORD can have a list after it here").into()),
            },
            Expr::Type(named) => Ok(Term::of_type(named)),
            Expr::Here => Ok(self.here(Type::NEAR, span)?),
            Expr::Kept(index) => Ok(self.kept_terms[index as usize]),
            Expr::String => Ok(self.string_term(span)?),
            Expr::Unset | Expr::Literal => Ok(self.forgiven_number(expr, span)?),
            _ => Err(self.not_a_value(expr, span).into()),
        }
    }

    fn names_a_type(&self, node: NodeId) -> bool {
        matches!(self.tree.expr(node), Expr::Symbol(symbol) if self.symbols[symbol].named_type().is_some())
    }

    /// A slip that the original takes for a number.
    #[cold]
    fn forgiven_number(&mut self, expr: Expr, span: Span) -> Result<Term> {
        let problem = self.not_a_value(expr, span);
        let number = match expr {
            Expr::Unset => self.profile.has_borland_operators.then_some(0),
            _ => self.number_with_any_digits(span),
        };
        let Some(number) = number else { return Err(problem) };
        let problem = problem.help(format!("here it is read as {number}"));
        self.list_no_warning(span);
        self.tolerate(
            true,
            if expr == Expr::Unset { problem.help("to reserve room, write `count dup (?)`") } else { problem },
        )?;
        Ok(Term::number(number))
    }

    /// ML checks the digits only of a number that starts with a zero, or that ends in B, D, O, Q or Y.
    pub fn number_with_any_digits(&self, span: Span) -> Option<i64> {
        let (digits, radix) = match self.sources.text(span) {
            _ if !self.profile.forgives_digits => return None,
            [b'0', ..] | [.., b'b' | b'B' | b'd' | b'D'] => return None,
            [digits @ .., b't' | b'T'] => (digits, 10),
            digits => (digits, self.radix),
        };
        let add_digit = |sum: u32, &digit: &u8| sum.checked_mul(radix)?.checked_add(char::from(digit).to_digit(16)?);
        digits.iter().try_fold(0, add_digit).map(i64::from)
    }

    #[cold]
    fn not_a_value(&self, expr: Expr, span: Span) -> Problem {
        let text = self.sources.quote(span);
        match expr {
            Expr::Literal if text.contains('.') => codes::BAD_EXPRESSION
                .at(span, "a real number can only stand alone in DD, DQ or DT")
                .help("the assembler does no arithmetic on reals, and no instruction takes one as an operand"),
            Expr::Literal => self.number(span).err().unwrap_or(BadNumber::TooLarge).at(self.sources, span),
            Expr::Empty => codes::SYNTAX.at(span, "a value is missing here"),
            _ => codes::BAD_EXPRESSION.at(span, format!("`{text}` has no value: it can only be a whole item of data")),
        }
    }

    /// `$`, with a type.
    #[inline]
    pub fn here(&mut self, ty: Type, span: Span) -> Result<Term> {
        if let Some(offset) = self.offset_in_structure() {
            return Ok(Term::number(i64::from(offset) + self.item_offset));
        }
        let segment = self.open_segment(span)?;
        Ok(Term::address(self.program.here().plus(self.item_offset), ty, Frame::Segment(segment)))
    }

    /// The characters of a string token. One with no closing quote runs to the end of its line.
    pub fn string(&mut self, span: Span) -> Vec<u8> {
        let (characters, is_closed) = unquote(self.sources.text(span));
        if !is_closed {
            self.diagnostics.push(codes::UNCLOSED_STRING.at(span, "this string has no closing quote"));
        }
        string_bytes(&characters, span, self.input.options.code_page, self.diagnostics).into_owned()
    }

    fn string_term(&mut self, span: Span) -> Result<Term> {
        let characters = self.string(span);
        if characters.len() > 4 {
            let problem = codes::VALUE_OUT_OF_RANGE.at(span, "this string is too long to be a number");
            return Err(problem.help("define it with DB, and use its OFFSET"));
        }
        Ok(Term::number(characters.iter().fold(0, |number, &byte| number << 8 | i64::from(byte))))
    }

    #[inline]
    pub fn symbol_term(&mut self, id: SymbolId, span: Span) -> Outcome<Term> {
        match self.symbols[id].meaning {
            Meaning::Term(term) => Ok(term),
            _ => self.unsettled_symbol(id, span),
        }
    }

    fn unsettled_symbol(&mut self, id: SymbolId, span: Span) -> Outcome<Term> {
        match self.symbols[id].meaning {
            Meaning::Pending(node) => return self.pending_term(id, node, span),
            Meaning::Unknown
                if self.profile.has_microsoft_macros()
                    && self.names.text(self.symbols[id].name).eq_ignore_ascii_case(b"@line") =>
            {
                return Ok(Term::number(self.line_number(span)));
            }
            Meaning::Unknown => self.symbols[id].was_missed = true,
            _ => return Err(self.not_a_number(id, span).into()),
        }
        // A label of this procedure's own may yet hide one outside it.
        if let Some(outer) = self.outer_symbol(id) {
            let is_final = self.foresight == Foresight::Final;
            if self.symbols[outer].is_defined() && (is_final || self.symbols[outer].class != Class::Label) {
                return self.symbol_term(outer, span);
            }
            self.symbols[outer].was_missed = true;
        }
        match self.foresight {
            Foresight::Halt => {
                self.program.note_forward_reference(span);
                Err(Halt::Forward)
            }
            Foresight::Placeholder => {
                let value = Value::offset_of(self.program.later());
                Ok(Term { is_placeholder: true, ..Term::address(value, self.declared_type(id), Frame::Own) })
            }
            Foresight::Recall => self.recall(id, span),
            Foresight::Final => Err(self.undefined(id, span).into()),
        }
    }

    /// `@Line`, which in a macro is the line of the call.
    #[cold]
    fn line_number(&self, mut span: Span) -> i64 {
        loop {
            match self.sources.region(span) {
                (_, Origin::Line { written, called_at }) => span = called_at.unwrap_or(written),
                (file, Origin::File { .. }) => {
                    return 1
                        + memchr::memchr_iter(b'\n', self.sources.text(Span::new(file.start, span.start))).count()
                            as i64;
                }
            }
        }
    }

    fn pending_term(&mut self, id: SymbolId, node: NodeId, span: Span) -> Outcome<Term> {
        if self.open_equates.contains(&id) {
            let message = format!("`{}` is defined in terms of itself", self.sources.quote(span));
            return Err(codes::CIRCULAR_DEFINITION.at(span, message).label(self.symbols[id].defined_at, "here").into());
        }
        self.sources.charge(1, 0).map_err(|overflow| expansion_overflow(span, overflow))?;
        self.open_equates.push(id);
        let wrapped = Expr::Parentheses(node);
        let outcome = match self.depth > 2 * limits::EXPRESSION_DEPTH {
            true => Err(past_limit(span, 2 * limits::EXPRESSION_DEPTH, "equates that wait on each other").into()),
            false => {
                self.depth += 1;
                let outcome = self.evaluate_compound(wrapped, span, false);
                self.depth -= 1;
                outcome
            }
        };
        self.open_equates.pop();
        if let (Ok(term), Foresight::Halt | Foresight::Final) = (&outcome, self.foresight) {
            self.symbols[id].meaning = Meaning::Term(*term);
        }
        outcome
    }

    fn recall(&mut self, id: SymbolId, span: Span) -> Outcome<Term> {
        self.has_recalled = true;
        let Some(earlier) = self.earlier else { return Err(Halt::Forward) };
        let symbol = &self.symbols[id];
        let known = [symbol.scope, Scope::GLOBAL].into_iter().find_map(|scope| {
            let known = &earlier.symbols[earlier.symbols.find(scope, symbol.name)?];
            Some((*known.term()?, known.extent))
        });
        let Some((term, extent)) = known else { return Err(self.undefined(id, span).into()) };
        let value = self.program.recall(term.value).ok_or_else(|| self.not_known_yet(span))?;
        self.symbols[id].extent = extent;
        let kind = if term.ty.is_code() || matches!(term.ty.kind, TypeKind::None | TypeKind::Signed) {
            term.ty.kind
        } else {
            TypeKind::Unsigned
        };
        Ok(Term { value, ty: Type { kind, ..term.ty }, home: Frame::Own, symbol: Some(id), ..term })
    }

    fn not_known_yet(&self, span: Span) -> Problem {
        codes::CONSTANT_NEEDED.at(span, "this value is needed now, and only the linker will know it")
    }

    pub fn with_foresight<T>(&mut self, foresight: Foresight, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.foresight, foresight);
        let result = work(self);
        self.foresight = outer;
        result
    }

    /// Evaluates what cannot wait. There is no answer if it must, in the first reading.
    pub fn evaluate_now(&mut self, node: NodeId) -> Result<Option<Term>> {
        self.has_recalled = false;
        let outcome = self.with_foresight(Foresight::Recall, |reader| reader.evaluate(node));
        if self.has_recalled {
            let value = outcome.as_ref().ok().map(|term| term.value);
            let number = value.map(|value| self.program.offset_of(value).map_or(value.number, |(_, offset)| offset));
            // The first reading's "no answer" must differ from every later outcome, an error included.
            self.program.guessed(self.tree.span(node), number.or(self.earlier.map(|_| i64::MIN)));
        }
        match outcome {
            Ok(term) => Ok(Some(term)),
            Err(Halt::Forward) => Ok(None),
            Err(Halt::Failed(problem)) => Err(problem),
        }
    }

    /// A count or a condition. `meanwhile` serves until a later reading knows better.
    pub fn constant_now(&mut self, node: NodeId, meanwhile: i64) -> Result<i64> {
        match self.evaluate_now(node)? {
            Some(term) => self.constant(&term, self.tree.span(node)),
            None => Ok(meanwhile),
        }
    }

    pub fn constant_of(&mut self, tokens: &[Token], after: Span) -> Result<i64> {
        let node = self.parse_expression(tokens, after)?;
        self.constant_now(node, 1)
    }

    /// The constant that the rest of a line comes to.
    pub fn constant_at(&mut self, cursor: Cursor) -> Result<i64> {
        self.constant_of(cursor.rest, cursor.last)
    }

    /// Makes an expression fit to be evaluated later, by fixing `$` and the names that may change.
    pub fn keep_expression(&mut self, node: NodeId) {
        let term = match self.tree.expr(node) {
            Expr::Symbol(id) => match (self.symbols[id].class, &self.symbols[id].meaning) {
                (Class::Assigned | Class::OnStack, &Meaning::Term(term)) => Some(term),
                (Class::Assigned, &Meaning::Pending(inner)) => {
                    self.tree.replace(node, Expr::Parentheses(inner));
                    None
                }
                // The evaluator halted at the first such name, and any of them may turn out to be text.
                (_, Meaning::Unknown) => {
                    self.symbols[id].was_missed = true;
                    self.outer_symbol(id).into_iter().for_each(|outer| self.symbols[outer].was_missed = true);
                    None
                }
                _ => None,
            },
            Expr::Here => self.here(Type::NEAR, self.tree.span(node)).ok(),
            Expr::Binary(_, left, right) => {
                self.keep_expression(left);
                return self.keep_expression(right);
            }
            Expr::Unary(_, inner) | Expr::Field(inner, _) | Expr::Parentheses(inner) | Expr::Brackets(inner) => {
                return self.keep_expression(inner);
            }
            _ => None,
        };
        if let Some(term) = term {
            self.kept_terms.push(term);
            self.tree.replace(node, Expr::Kept(self.kept_terms.len() as u32 - 1));
        }
        self.tree.keep();
    }
}
