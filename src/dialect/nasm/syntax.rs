//! What the parser makes of a line.
//!
//! There is no tree. An expression is a run of nodes in postfix order, `2 3 4 * +` for `2+3*4`, which a loop can work
//! out with no recursion. The nodes of a line are dropped when it is done, unless it has to wait for a later name.

use super::keyword::{Directive, Modifier, Padding, Setting};
use crate::diagnostic::{Result, codes};
use crate::lex::Name;
use crate::source::Span;
use crate::value::Value;
use crate::x86::{Mnemonic, Prefix, Register, Size};

#[derive(Default)]
pub struct Line {
    pub label: Option<Label>,
    pub padding: Option<(Padding, Expression)>,
    /// The count after each TIMES.
    pub times: Vec<Expression>,
    pub action: Option<Action>,
    /// The text of the action, with its prefixes and operands.
    pub span: Span,
    pub prefixes: Vec<Prefix>,
    pub operands: Vec<Operand>,
    pub items: Vec<Item>,
    pub nodes: Vec<(Node, Span)>,
    pub addresses: Vec<Value>,
    /// How many of the nodes and the addresses belong to earlier lines that are still waiting.
    kept: (usize, usize),
    /// What has been said so far about the operand that is being read.
    qualifiers: Qualifiers,
}

#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Instruction(Mnemonic),
    /// With the bytes in one item.
    Data(u8),
    Directive(Directive),
    Setting(Setting),
}

#[derive(Clone, Copy, Debug)]
pub struct Operand {
    pub value: Expression,
    pub is_bracketed: bool,
    pub qualifiers: Qualifiers,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Qualifiers {
    pub size: Option<Size>,
    /// SHORT, NEAR, FAR or TO.
    pub manner: Option<Modifier>,
    pub is_strict: bool,
    /// These two are written inside the brackets.
    pub displacement_size: Option<Size>,
    pub is_unsplit: bool,
    /// What stands before a colon: a segment register, or the first half of a far address.
    pub segment: Option<Register>,
    pub paragraph: Option<Run>,
}

/// The items of a data definition, in the order of the source.
#[derive(Clone, Copy, Debug)]
pub enum Item {
    Value(Expression),
    /// `?`
    Blank,
    /// A value that has no comma before it, and where the comma belongs.
    Dropped(Span, u32),
    /// These two apply to the items that follow, up to the matching `End`.
    Dup(Expression),
    Sized(Modifier, Span),
    End,
}

/// The nodes of an expression, as the parser hands them on.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    start: u32,
    end: u32,
}

/// A run of nodes, and its text.
#[derive(Clone, Copy, Debug)]
pub struct Expression {
    pub start: u32,
    pub end: u32,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    Number(u32),
    Register(Register),
    /// These three are read from the text of the node's span.
    LongNumber,
    String,
    Real,
    /// As it was written. Once it is looked up it becomes a `Symbol`, whose name has its scope in front.
    Name(Name),
    Symbol(Name),
    /// `$` and `$$`. Once they are looked up they become an `Address`, which is a position in `Line::addresses`.
    Here,
    SectionStart,
    Address(u32),
    Unary(Unary),
    Binary(Binary),
    /// `test ? this : that`
    Choose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Plus,
    Negate,
    Complement,
    Not,
    LogarithmDown,
    LogarithmUp,
    /// The encoding of a real in so many bytes, as an integer.
    BitsOfReal(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    SignedDivide,
    SignedRemainder,
    ShiftLeft,
    ShiftRight,
    SignedShiftRight,
    And,
    Xor,
    Or,
    Both,
    OneOf,
    Either,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// `<=>`
    Order,
}

impl Unary {
    pub fn sign(operator: Binary) -> Unary {
        if operator == Binary::Add { Unary::Plus } else { Unary::Negate }
    }
}

impl Expression {
    pub fn nodes(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Line {
    #[inline]
    pub fn clear(&mut self) {
        (self.label, self.padding, self.action) = (None, None, None);
        self.times.clear();
        self.qualifiers = Qualifiers::default();
        self.prefixes.clear();
        self.operands.clear();
        self.items.clear();
        self.nodes.truncate(self.kept.0);
        self.addresses.truncate(self.kept.1);
    }

    /// Keeps this line's expressions until the end of the source.
    pub fn keep_nodes(&mut self) {
        self.kept = (self.nodes.len(), self.addresses.len());
    }

    /// The one node of an expression that has no operator.
    #[inline]
    pub fn lone_node(&self, expression: Expression) -> Option<(Node, Span)> {
        (expression.end - expression.start == 1).then(|| self.nodes[expression.start as usize])
    }

    #[inline]
    pub fn set_label(&mut self, name: Name, span: Span) {
        self.label = Some(Label { name, span });
    }

    #[inline]
    pub fn set_action(&mut self, action: Action, start: u32, end: u32) {
        (self.action, self.span) = (Some(action), Span::new(start, end));
    }

    #[inline]
    pub fn add_operand(&mut self, value: Run, is_bracketed: bool, start: u32, end: u32) {
        let (value, qualifiers) = (self.expression(value), std::mem::take(&mut self.qualifiers));
        self.operands.push(Operand { value, is_bracketed, qualifiers, span: Span::new(start, end) });
    }

    pub fn add_count(&mut self, count: Run) {
        self.times.push(self.expression(count));
    }

    pub fn modify(&mut self, modifier: Modifier) {
        match modifier {
            // Of two sizes, the first counts.
            Modifier::Size(size) => _ = self.qualifiers.size.get_or_insert(size),
            Modifier::Strict => self.qualifiers.is_strict = true,
            _ => self.qualifiers.manner = Some(modifier),
        }
    }

    pub fn modify_address(&mut self, modifier: Modifier) {
        match modifier {
            Modifier::Size(size) => self.qualifiers.displacement_size = Some(size),
            Modifier::NoSplit => self.qualifiers.is_unsplit = true,
            Modifier::Idle => {}
            _ => self.qualifiers.manner = Some(Modifier::Idle),
        }
    }

    pub fn set_segment(&mut self, run: Run) -> Result<()> {
        let segment = self.expression(run);
        if self.qualifiers.segment.is_some() || self.qualifiers.paragraph.is_some() {
            return Err(codes::INVALID_ADDRESS.at(segment.span, "an address has one segment, and this is a second"));
        }
        match self.lone_node(segment) {
            Some((Node::Register(register), _)) if register.is_segment() => {
                self.qualifiers.segment = Some(register);
                self.nodes.pop();
            }
            _ => self.qualifiers.paragraph = Some(run),
        }
        Ok(())
    }

    #[inline]
    pub fn add_item(&mut self, item: Item) -> u32 {
        self.items.push(item);
        self.items.len() as u32 - 1
    }

    /// Puts `head` in charge of the items from `first` on.
    pub fn add_group(&mut self, first: u32, head: Item) -> u32 {
        self.items.insert(first as usize, head);
        self.items.push(Item::End);
        first
    }

    #[inline]
    pub fn leaf(&mut self, node: Node, start: u32, end: u32) -> Run {
        let index = self.nodes.len() as u32;
        self.nodes.push((node, Span::new(start, end)));
        Run { start: index, end: index + 1 }
    }

    /// Adds an operator after its operands. Its span covers them all.
    #[inline]
    pub fn close(&mut self, first: Run, operator: Node, start: u32, end: u32) -> Run {
        Run { start: first.start, ..self.leaf(operator, start, end) }
    }

    #[inline]
    pub fn expression(&self, Run { start, end }: Run) -> Expression {
        Expression { start, end, span: self.nodes[end as usize - 1].1 }
    }
}

// The parser copies these at every step.
const _: () = assert!(size_of::<Node>() == 8 && size_of::<Run>() == 8);
