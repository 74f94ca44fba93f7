//! STRUC, which names the offsets of fields, and ISTRUC, which lays out data at them.
//!
//! A structure is only labels in [absolute](Space::Absolute) space, and the name `NAME_size`.

use super::Reader;
use super::evaluate::Lookahead;
use super::section::Space;
use super::syntax::{Expression, Node};
use crate::diagnostic::{Result, codes};
use crate::lex::Name;
use crate::program::SymbolKind;
use crate::source::Span;
use crate::value::Value;

/// A STRUC or an ISTRUC that has not been closed yet.
#[derive(Clone, Copy)]
pub struct Open {
    is_instance: bool,
    name: Name,
    at: Span,
    start: Value,
}

impl Reader<'_> {
    pub(super) fn open_structure(&mut self) -> Result<()> {
        let operands = self.operands_of("struc", 1, 2)?;
        let (name, at) = self.structure_name(operands[0])?;
        let offset = operands.get(1).map(|&offset| self.number(offset, "struc", Lookahead::Refused)).transpose()?;
        let start = Value::constant(offset.flatten().unwrap_or(0));
        (self.sections.space, self.line_start) = (Space::Absolute { counter: start }, None);
        self.structures.push(Open { is_instance: false, name, at, start });
        self.define_label(name, at, SymbolKind::Constant)
    }

    pub(super) fn close_structure(&mut self) -> Result<()> {
        let open = self.innermost(false, self.line.span)?;
        self.structures.pop();
        let (size, name) = (self.bytes_since(open.start, open.at), self.size_name(open.name));
        self.resume_section();
        self.define(name, self.line.span, Some(Value::constant(size)), SymbolKind::Constant)
    }

    pub(super) fn open_instance(&mut self) -> Result<()> {
        let (name, at) = self.structure_name(self.only_operand("istruc")?)?;
        let start = self.line_start();
        self.structures.push(Open { is_instance: true, name, at, start });
        Ok(())
    }

    /// `at field`. A local name is one of the structure's.
    pub(super) fn pad_to_field(&mut self, field: Expression) -> Result<()> {
        let open = self.innermost(true, field.span)?;
        if let (Node::Name(name), _) = self.line.nodes[field.start as usize] {
            self.line.nodes[field.start as usize].0 = Node::Name(self.name_in_scope(name, Some(open.name)));
        }
        let offset = self.number(field, "at", Lookahead::Allowed)?;
        let first = self.constant_named(open.name, open.at)?;
        self.pad_instance(open, offset.zip(first).map(|(offset, first)| offset.wrapping_sub(first)), field.span)
    }

    pub(super) fn close_instance(&mut self) -> Result<()> {
        let open = self.innermost(true, self.line.span)?;
        self.structures.pop();
        if self.constant_named(open.name, open.at)?.is_none() && !self.earlier_symbols.has_seen_definition(open.name) {
            return Ok(());
        }
        let name = self.size_name(open.name);
        let size = self.constant_named(name, open.at)?;
        self.pad_instance(open, size, self.line.span)
    }

    fn constant_named(&mut self, name: Name, at: Span) -> Result<Option<i64>> {
        let run = self.line.leaf(Node::Name(name), at.start, at.end);
        self.number(self.line.expression(run), "istruc", Lookahead::Allowed)
    }

    fn pad_instance(&mut self, open: Open, offset: Option<i64>, at: Span) -> Result<()> {
        let Some(offset) = offset else { return Ok(()) };
        let gap = offset.wrapping_sub(self.bytes_since(open.start, at));
        self.line_start = None;
        let gap = u64::try_from(gap).map_err(|_| {
            let message =
                format!("the data above reaches {} bytes beyond this point of the structure", gap.unsigned_abs());
            codes::VALUE_OUT_OF_RANGE.at(at, message).help("fields come in the order of the `struc`, and each must fit")
        })?;
        self.reserve(gap, at)
    }

    fn structure_name(&self, operand: Expression) -> Result<(Name, Span)> {
        match self.line.lone_node(operand) {
            Some((Node::Name(name), at)) => Ok((name, at)),
            _ => Err(codes::SYNTAX.at(operand.span, "the name of a structure is needed here")),
        }
    }

    fn size_name(&mut self, structure: Name) -> Name {
        let name = self.names.intern(&[self.names.text(structure), b"_size"].concat());
        self.full_name(name)
    }

    fn innermost(&self, is_instance: bool, at: Span) -> Result<Open> {
        let opener = if is_instance { "istruc" } else { "struc" };
        let open = self.structures.last().copied().filter(|open| open.is_instance == is_instance);
        open.ok_or_else(|| codes::UNBALANCED_BLOCK.at(at, format!("there is no `{opener}` above this")))
    }

    pub(super) fn check_structures_closed(&mut self) {
        if let Some(open) = self.structures.iter().find(|open| !open.is_instance) {
            self.diagnostics.push(codes::UNBALANCED_BLOCK.at(open.at, "this `struc` has no `endstruc`"));
        }
    }
}
