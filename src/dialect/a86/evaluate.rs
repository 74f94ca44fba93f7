//! From the tree of an expression to an operand.
//!
//! Size letters, overrides and SHORT have no rank. They are collected while the tree is walked, and act on the result.

use super::operator::{Operation, Operator, truth, unsigned, unsigned_if_narrow};
use super::reader::Reader;
use super::term::{Kind, Term};
use super::tree::{Id, Named, Node};
use super::words::{Builtin, Mark, REAL_CONSTANTS};
use crate::diagnostic::{Result, codes, past_limit};
use crate::lex::{Name, Real, RealFault, unquote};
use crate::limits;
use crate::source::{Span, string_bytes};
use crate::x86::{Register, Size};

/// Stands in for a constant whose error has been given. It does no harm as a count, an address or a radix.
const STAND_IN: i128 = 2;

#[derive(Clone, Copy)]
pub struct Operand {
    pub term: Term,
    pub span: Span,
    pub marks: Marks,
}

/// What was written in an operand, besides its value.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    pub size: Option<Size>,
    pub segment: Option<Register>,
    /// SHORT, LONG, NEAR or FAR.
    pub reach: Option<Mark>,
    /// The declaration of its first variable.
    pub declared_at: Option<Span>,
    /// Whether it has an unknown that may yet turn out to be a variable.
    pub is_open: bool,
    pub is_marked_ahead: bool,
    pub has_operator: bool,
    guessed: Option<Name>,
}

impl Operand {
    pub fn new(term: Term, span: Span) -> Operand {
        Operand { term, span, marks: Marks::default() }
    }

    /// The name that it consists of, if nothing is known yet of that name's kind.
    pub fn lone_guess(&self) -> Option<Name> {
        self.marks.guessed.filter(|_| !self.marks.has_operator)
    }
}

#[derive(Clone, Copy, Default)]
struct Context {
    /// For an item of data: how far it lies from the start of its statement.
    item_offset: Option<u64>,
    is_in_brackets: bool,
    depth: usize,
}

impl Reader<'_> {
    pub fn operand(&mut self, id: Id) -> Result<Operand> {
        self.operand_in(id, Context::default())
    }

    pub fn data_operand(&mut self, id: Id, item_offset: u64) -> Result<Operand> {
        self.operand_in(id, Context { item_offset: Some(item_offset), ..Context::default() })
    }

    fn operand_in(&mut self, id: Id, context: Context) -> Result<Operand> {
        let (span, mut marks) = (self.tree.span(id), Marks::default());
        let term = self.term(id, context, &mut marks)?;
        let conversion = match (marks.reach, term.kind) {
            _ if marks.size.is_some() => Some(Operator::Memory(marks.size)),
            (Some(Mark::Near), Kind::Memory(_) | Kind::Far) if !term.has_registers() => Some(Operator::Offset),
            (_, Kind::Number | Kind::Nothing | Kind::Far) if marks.segment.is_some() => Some(Operator::Memory(None)),
            _ => None,
        };
        let term = match conversion {
            Some(operator) => self.apply(operator, Term::NOTHING, term, span)?,
            None if term.kind == Kind::Nothing => Term::number(0),
            None => term,
        };
        let term = if marks.size.is_some() { term.with_yielding_size() } else { term };
        let operand = Operand { term, span, marks };
        if let (Some(name), Some(size)) = (operand.lone_guess(), marks.size) {
            self.remember_size(name, size);
        }
        Ok(operand)
    }

    fn term(&mut self, id: Id, context: Context, marks: &mut Marks) -> Result<Term> {
        let (node, span) = self.tree.get(id);
        // Values that stand side by side deepen the tree, with no operator for the line's check to count.
        if context.depth > limits::EXPRESSION_DEPTH {
            return Err(past_limit(span, limits::EXPRESSION_DEPTH, "parentheses and operators in one expression"));
        }
        let inner = Context { depth: context.depth + 1, ..context };
        match node {
            Node::Parentheses(id) => self.term(id, inner, marks),
            Node::Brackets(None) => self.apply(Operator::Memory(None), Term::NOTHING, Term::NOTHING, span),
            Node::Brackets(Some(id)) => {
                let term = self.term(id, Context { is_in_brackets: true, ..inner }, marks)?;
                self.apply(Operator::Memory(None), Term::NOTHING, term, span)
            }
            Node::Unary(operator, id) => self.unary(operator, id, span, inner, marks),
            Node::Binary(left, operator, right) => {
                if let Some(term) = self.compare_strings(left, operator, right) {
                    return Ok(term);
                }
                let sides = (left, right);
                let (left, right) = (self.term(left, inner, marks)?, self.term(right, inner, marks)?);
                marks.has_operator |= left.kind != Kind::Nothing && right.kind != Kind::Nothing;
                self.apply(operator, left, right, span)
                    .map_err(|problem| self.side_by_side(self.tree.span(sides.0), self.tree.span(sides.1), problem))
            }
            _ => self.atom(node, span, context, marks),
        }
    }

    fn atom(&mut self, node: Node, span: Span, context: Context, marks: &mut Marks) -> Result<Term> {
        match node {
            Node::Number => self.number(span, context.item_offset.is_some()).map(Term::number),
            Node::Real => match Real::parse(self.sources.text(span), false, Size::Tbyte) {
                Ok(real) => Ok(Term { number: real.bits as i128, ..Term::of(Kind::Real) }),
                Err(RealFault::TooLarge) => Err(codes::BAD_NUMBER.at(span, "this is too large for the coprocessor")),
                Err(_) => Err(codes::BAD_NUMBER.at(span, "this floating-point number cannot be read")),
            },
            Node::String => {
                let characters = self.string(span);
                Ok(match characters.len() as u32 {
                    length if length > self.arithmetic().size().bytes() => Term::of(Kind::Text),
                    _ => Term::number(characters.iter().fold(0, |number, &byte| number << 8 | i128::from(byte))),
                })
            }
            Node::Name(name) => self.name(Named { name, span }, false, marks),
            Node::Ahead(name) => self.name(Named { name, span }, true, marks),
            Node::Register(register) if context.is_in_brackets => {
                self.apply(Operator::Memory(None), Term::NOTHING, Term::of(Kind::Register(register)), span)
            }
            Node::Register(register) => Ok(Term::of(Kind::Register(register))),
            // A prefix that is written as a word is a statement of its own.
            Node::Builtin(Builtin::Here) => {
                self.location_ahead(context.item_offset.unwrap_or(self.prefixes.len() as u64), span)
            }
            Node::Builtin(Builtin::Zero) => Ok(Term::number(0)),
            Node::Builtin(Builtin::End) => Ok(Term::unknown(self.location.end)),
            Node::Builtin(Builtin::Segment) => Ok(Term::of(Kind::Segment)),
            Node::Builtin(Builtin::Return(kind)) => Ok(self.nearest_return(kind, span)),
            Node::Builtin(Builtin::Real(index)) => {
                Ok(Term { number: REAL_CONSTANTS[usize::from(index)].1 as i128, ..Term::of(Kind::Real) })
            }
            Node::Mark(mark) => {
                match mark {
                    Mark::Size(size) => marks.size = Some(size),
                    Mark::Override(segment) => marks.segment = Some(segment),
                    Mark::Blank => {}
                    reach => marks.reach = Some(reach),
                }
                Ok(Term::NOTHING)
            }
            _ => Ok(Term::BROKEN),
        }
    }

    pub fn string(&mut self, span: Span) -> Vec<u8> {
        let (characters, _) = unquote(self.sources.text(span));
        string_bytes(&characters, span, self.input.options.code_page, &mut self.diagnostics).into_owned()
    }

    fn name(&mut self, named: Named, is_marked_ahead: bool, marks: &mut Marks) -> Result<Term> {
        let (term, is_guess) = self.look_up(named, is_marked_ahead)?;
        marks.is_marked_ahead |= is_marked_ahead;
        let definition = self.symbol(named.name).definition.as_ref().map(|(_, span)| *span);
        marks.is_open |= is_guess || (term.unknown.is_some() && definition.is_some() && !is_marked_ahead);
        if is_guess {
            marks.guessed = Some(named.name);
        } else if term.size().is_some() {
            let foreseen = self.foreseen(named.name).map(|(_, span)| span);
            marks.declared_at = marks.declared_at.or(foreseen).or(definition);
        }
        Ok(term)
    }

    fn unary(&mut self, operator: Operator, id: Id, span: Span, context: Context, marks: &mut Marks) -> Result<Term> {
        marks.has_operator = true;
        let is_true = match (operator, self.tree.bare(id).0) {
            (Operator::IsFalse, _) => !self.truth_in(id, context)?,
            (Operator::Def, Node::Name(name)) => {
                self.value_of(name).is_some_and(|term| term.unknown.is_none() || term.kind != Kind::Number)
            }
            (Operator::Ref, Node::Name(name)) => self.symbol(name).is_mentioned,
            (Operator::Def | Operator::Ref, _) => self.operand_in(id, context)?.term.unknown.is_none(),
            // The size letters in its operand are TYPE's own.
            (Operator::Type, _) => {
                let term = self.operand_in(id, context)?.term;
                return self.apply(operator, Term::NOTHING, term, span);
            }
            _ => {
                let (was_open, guesses) = (marks.is_open, self.forward_names.len());
                let term = self.term(id, context, marks)?;
                if operator == Operator::Offset {
                    marks.is_open = was_open;
                    self.forward_names.truncate(guesses);
                } else if matches!(operator, Operator::Not | Operator::Bit) && !self.is_a386 {
                    self.require_known(term, self.tree.span(id), "the operand of NOT or BIT")?;
                }
                return self.apply(operator, Term::NOTHING, term, span);
            }
        };
        Ok(truth(is_true, self.arithmetic()))
    }

    /// Two strings are compared whole, however long they are.
    fn compare_strings(&self, left: Id, operator: Operator, right: Id) -> Option<Term> {
        let text = |id| match self.tree.bare(id) {
            (Node::String, span) if operator.compares() => Some(unquote(self.sources.text(span)).0),
            _ => None,
        };
        let (left, right) = (text(left)?, text(right)?);
        let ignored_bits = if operator == Operator::Alike { 0x20 } else { 0 };
        let order = left.iter().map(|byte| byte | ignored_bits).cmp(right.iter().map(|byte| byte | ignored_bits));
        Some(truth(operator.holds(left.len().cmp(&right.len()).then(order)), self.arithmetic()))
    }

    /// Carries out an operation now, or as soon as its terms are known.
    pub fn apply(&mut self, operator: Operator, left: Term, right: Term, span: Span) -> Result<Term> {
        let (left, right) = (self.unknowns.latest(left), self.unknowns.latest(right));
        let (operation, width) = (Operation { operator, left, right, span }, self.arithmetic());
        let needs_no_number = matches!(
            (operator, left.kind, right.kind),
            (_, Kind::Broken, _)
                | (_, _, Kind::Broken)
                | (Operator::Seg | Operator::Else, ..)
                | (Operator::Add, Kind::Nothing, _)
                | (Operator::Add, _, Kind::Nothing)
                | (Operator::Type, _, Kind::Memory(_))
        );
        if needs_no_number || left.unknown.or(right.unknown).is_none() {
            return operation.result(width);
        }
        if operator == Operator::Pointer && !self.is_a386 {
            self.require_known(if left.unknown.is_some() { left } else { right }, span, "a far address")?;
        }
        let provisional = operation.provisional_result(width)?;
        Ok(Term { unknown: Some(self.unknowns.add_result(operation)), ..provisional })
    }

    /// The truth of a condition. A lone name is false if it is not defined, and true if it is anything but 0.
    pub fn is_true(&mut self, id: Id) -> Result<bool> {
        self.truth_in(id, Context::default())
    }

    fn truth_in(&mut self, id: Id, context: Context) -> Result<bool> {
        let term = match self.tree.bare(id).0 {
            Node::Name(name) => self.value_of(name).unwrap_or(Term::number(0)),
            _ => {
                let Operand { term, span, .. } = self.operand_in(id, context)?;
                self.require_known(term, span, "a condition").map(|()| term)?
            }
        };
        Ok(term.constant().is_none_or(|number| unsigned(number, self.arithmetic()) != 0))
    }

    pub fn require_known(&self, term: Term, span: Span, what: &str) -> Result<()> {
        if term.unknown.is_none() || term.kind == Kind::Broken {
            return Ok(());
        }
        let problem = codes::FORWARD_REFERENCE.at(span, format!("{what} must be known when its line is read"));
        Err(problem.help(match self.forward_names.first() {
            Some(&name) => format!("define `{}` above this line", self.names.quote(name)),
            None => {
                "this depends on something further down; so does any address in a DATA SEGMENT with no ORG".to_owned()
            }
        }))
    }

    /// `what` names the number in an error.
    pub fn constant_of(&self, operand: &Operand, what: &str) -> Result<i128> {
        self.require_known(operand.term, operand.span, what)?;
        match operand.term.kind {
            Kind::Number => Ok(operand.term.number),
            Kind::Broken => Ok(STAND_IN),
            kind => {
                let message = format!("{what} must be a constant, and this is {}", kind.noun());
                let problem = codes::CONSTANT_NEEDED.at(operand.span, message);
                Err(match kind {
                    Kind::Structure => problem.help("TYPE before it gives its length"),
                    Kind::Memory(_) => problem.help("EQU names a constant, and OFFSET gives the address of a variable"),
                    _ => problem,
                })
            }
        }
    }

    /// Without a sign.
    pub fn constant(&mut self, id: Id, what: &str) -> Result<i128> {
        let operand = self.operand(id)?;
        Ok(unsigned_if_narrow(self.constant_of(&operand, what)?, self.arithmetic()))
    }

    pub fn constant_in_text(&mut self, text: Span, what: &str) -> Result<i128> {
        match self.parse_value(text)? {
            Some(id) => self.constant(id, what),
            None => Err(codes::CONSTANT_NEEDED.at(text, format!("{what} is missing"))),
        }
    }
}
