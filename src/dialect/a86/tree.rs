//! What the grammar makes of one line. Numbers and strings stay text here: what they come to depends on the radix and
//! on where they are used.

use super::operator::Operator;
use super::words::{Builtin, Mark, Section, Verbatim, Word};
use crate::lex::Name;
use crate::source::Span;
use crate::x86::{Mnemonic, Prefix, Register, Size, Width};

#[derive(Clone, Copy)]
pub struct Named {
    pub name: Name,
    pub span: Span,
}

/// What may stand before a statement, any number of times.
#[derive(Clone, Copy)]
pub enum Opening {
    Label(Named),
    /// NIL is the prefix that is none.
    Prefix(Option<Prefix>),
    /// `IF cc`, with the jump that skips the statement.
    If(Mnemonic),
}

pub enum Statement {
    Empty,
    Instruction(Mnemonic, Vec<Id>),
    /// A name that stands for `INT n`.
    Interrupt(u8),
    Data(Option<Named>, Size, Vec<Item>),
    /// `is_variable` tells `=` from EQU.
    Equate {
        name: Named,
        is_variable: bool,
        value: Option<Id>,
    },
    Synonym {
        name: Named,
        is_variable: bool,
        word: Word,
    },
    InterruptName(Named, Id),
    Label(Named, Mark),
    Procedure(Option<Named>, Option<Mark>),
    EndProcedure,
    Structure(Option<Named>, Option<Id>),
    Segment {
        owner: Owner,
        width: Option<Width>,
        at: Option<Id>,
    },
    Ends(Owner),
    Org(Id),
    Even(Option<Id>),
    Radix(Option<Id>),
    Use(Width),
    External(Vec<(Named, Mark)>),
    Macro(Named),
    Call(Name),
    Verbatim(Verbatim),
    Value(Option<Id>),
}

/// The name before SEGMENT or ENDS.
#[derive(Clone, Copy)]
pub enum Owner {
    None,
    Named(Named),
    Section(Section),
}

pub enum Item {
    Value(Id),
    Dup(Id, Vec<Item>),
}

#[derive(Clone, Copy)]
pub struct Id(u32);

#[derive(Clone, Copy)]
pub enum Node {
    Number,
    Real,
    String,
    Name(Name),
    /// `>L1`
    Ahead(Name),
    Register(Register),
    Mark(Mark),
    Builtin(Builtin),
    Parentheses(Id),
    Brackets(Option<Id>),
    Unary(Operator, Id),
    Binary(Id, Operator, Id),
}

#[derive(Default)]
pub struct Tree {
    pub openings: Vec<(Opening, Span)>,
    nodes: Vec<(Node, Span)>,
}

impl Tree {
    pub fn clear(&mut self) {
        self.openings.clear();
        self.nodes.clear();
    }

    pub fn add(&mut self, node: Node, span: Span) -> Id {
        self.nodes.push((node, span));
        Id(self.nodes.len() as u32 - 1)
    }

    pub fn unary(&mut self, start: u32, operator: Operator, operand: Id) -> Id {
        self.add(Node::Unary(operator, operand), Span::new(start, self.span(operand).end))
    }

    pub fn binary(&mut self, left: Id, operator: Operator, right: Id) -> Id {
        self.add(Node::Binary(left, operator, right), self.span(left).to(self.span(right)))
    }

    pub fn get(&self, id: Id) -> (Node, Span) {
        self.nodes[id.0 as usize]
    }

    pub fn span(&self, id: Id) -> Span {
        self.get(id).1
    }

    /// What lies within any parentheses.
    pub fn bare(&self, mut id: Id) -> (Node, Span) {
        while let (Node::Parentheses(inner), _) = self.get(id) {
            id = inner;
        }
        self.get(id)
    }
}
