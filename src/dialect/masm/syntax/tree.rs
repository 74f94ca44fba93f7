//! Parsed operands.
//!
//! The nodes of every expression lie in one array, and name each other by position. Most are dropped when their line is
//! done. Those that mention a name from further down are kept, to be worked out when the source has been read.

use std::num::NonZeroU32;

use crate::dialect::masm::expression::Type;
use crate::dialect::masm::symbols::SymbolId;
use crate::growth::LongList;
use crate::lex::Name;
use crate::source::Span;
use crate::x86::Register;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(NonZeroU32);

impl NodeId {
    /// They count from one, so that an absent one takes no more room.
    #[inline]
    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// Some items, by their position among the tree's listed ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct List(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expr {
    Number(u32),
    /// A real, or digits that are no 32-bit number. What they mean depends on where they stand.
    Literal,
    String,
    Register(Register),
    Symbol(SymbolId),
    Type(Type),
    /// `$`
    Here,
    /// `?`
    Unset,
    Empty,
    /// What `$` or a changing name came to on its own line: an index into the reader's kept terms.
    Kept(u32),
    Unary(Unary, NodeId),
    Binary(Binary, NodeId, NodeId),
    Field(NodeId, Name),
    Parentheses(NodeId),
    Brackets(NodeId),
    Dup(NodeId, List),
    /// `<1, 2>` or `{1, 2}`
    List(List),
    /// The name of a record, and values for its fields.
    Bits(NodeId, List),
    /// `field = value`, in such a list.
    Named(Name, NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Not,
    High,
    Low,
    HighWord,
    LowWord,
    Offset,
    Seg,
    This,
    Type,
    Size,
    SizeOf,
    Length,
    LengthOf,
    Width,
    Mask,
    Short,
    Small,
    Large,
    /// `.TYPE`: a bit for each thing that is true of the operand.
    Attributes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    /// The addition that `table[bx]` implies.
    Index,
    Multiply,
    Divide,
    Modulo,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Ptr,
    Override,
}

#[derive(Default)]
pub struct Tree {
    nodes: Vec<(Expr, Span)>,
    lists: Vec<Box<[NodeId]>>,
    /// The items of the lists that the parser has open. When it ends, they are the statement's operands.
    pub pending: Vec<NodeId>,
    /// What lies before this is needed later.
    kept: Mark,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    nodes: usize,
    lists: usize,
}

impl Tree {
    #[inline]
    pub fn add(&mut self, expr: Expr, start: u32, end: u32) -> NodeId {
        self.nodes.add((expr, Span::new(start, end.max(start))));
        NodeId(NonZeroU32::new(self.nodes.len() as u32).unwrap_or(NonZeroU32::MAX))
    }

    #[inline]
    pub fn expr(&self, id: NodeId) -> Expr {
        self.nodes[id.index()].0
    }

    #[inline]
    pub fn span(&self, id: NodeId) -> Span {
        self.nodes[id.index()].1
    }

    pub fn replace(&mut self, id: NodeId, expr: Expr) {
        self.nodes[id.index()].0 = expr;
    }

    pub fn items(&self, list: List) -> &[NodeId] {
        &self.lists[list.0 as usize]
    }

    #[inline]
    pub fn unary(&mut self, operator: Unary, operand: NodeId, start: u32) -> NodeId {
        self.add(Expr::Unary(operator, operand), start, self.span(operand).end)
    }

    pub fn signed(&mut self, sign: Binary, operand: NodeId, start: u32) -> NodeId {
        match sign {
            Binary::Subtract => self.unary(Unary::Negate, operand, start),
            _ => self.add(Expr::Parentheses(operand), start, self.span(operand).end),
        }
    }

    #[inline]
    pub fn binary(&mut self, operator: Binary, left: NodeId, right: NodeId) -> NodeId {
        self.add(Expr::Binary(operator, left, right), self.span(left).start, self.span(right).end)
    }

    pub fn open_list(&mut self, first: NodeId) -> usize {
        self.pending.push(first);
        self.pending.len() - 1
    }

    pub fn close_list(&mut self, first: usize) -> List {
        self.lists.push(self.pending.drain(first..).collect());
        List(self.lists.len() as u32 - 1)
    }

    /// Keeps all that has been parsed so far until the module ends.
    #[inline]
    pub fn keep(&mut self) {
        self.kept = self.mark();
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { nodes: self.nodes.len(), lists: self.lists.len() }
    }

    /// Drops what was parsed after a mark, unless it is to be kept.
    #[inline]
    pub fn drop_after(&mut self, mark: Mark) {
        self.nodes.truncate(mark.nodes.max(self.kept.nodes));
        self.lists.truncate(mark.lists.max(self.kept.lists));
    }
}
