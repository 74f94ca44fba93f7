//! The operators that deal with an address's segment: OFFSET, SEG and the colon.
//!
//! One place in memory has many offsets, one for each segment or group that it can be counted from. A term goes in, and
//! comes out with that *frame* chosen as the original would choose it.

use super::{Foresight, Halt, Outcome, Term, TermKind, Type};
use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::profile::{InnerOverride, OffsetInAddress};
use crate::dialect::masm::syntax::{Expr, NodeId};
use crate::program::Segment;
use crate::source::Span;
use crate::value::{Frame, Part, Value};
use crate::x86::Register;

impl Reader<'_> {
    pub(super) fn offset(&mut self, term: Term, span: Span) -> Outcome<Term> {
        self.refuse_brackets(&(term, span))?;
        let is_offset = term.value.anchor.is_some() && self.profile.offset_in_address != OffsetInAddress::Forgotten;
        let home = if is_offset { term.home } else { Frame::Own };
        Ok(match term.kind {
            TermKind::Register(_) => term,
            TermKind::Type if self.is_ideal() || self.profile.has_microsoft_types() => Term::ZERO,
            TermKind::Segment => Term { value: self.offset_of_segment(&term)?, ..Term::ZERO },
            _ if term.has_registers() => {
                Term { value: self.offset_value(&term), home, is_offset, has_named_frame: true, ty: Type::NONE, ..term }
            }
            _ => Term {
                value: self.offset_value(&term),
                width: term.width,
                symbol: term.symbol.filter(|_| term.ty.is_code()),
                home,
                is_offset,
                has_named_frame: true,
                ..Term::ZERO
            },
        })
    }

    /// To TASM that is where it starts. To MASM it is where it ends, hence `mov sp, OFFSET DGROUP:STACK`.
    fn offset_of_segment(&mut self, name: &Term) -> Outcome<Value> {
        let start = name.value.with_part(Part::Offset);
        Ok(match name.home {
            Frame::Segment(segment) if self.profile.segment_is_its_end => {
                if self.foresight == Foresight::Halt && self.segments.open.contains(&segment) {
                    return Err(Halt::Forward);
                }
                self.program.end_of(segment)
            }
            home => {
                self.group_of(home).filter(|_| self.context.counts_from_group).map_or(start, |it| start.in_frame(it))
            }
        })
    }

    /// An address with an OFFSET in it, [counted afresh](OffsetInAddress::Recounted) if it can be.
    #[cold]
    pub fn recounted(&self, term: Term) -> Option<Term> {
        let is_stacked = |register| matches!(register, Some(Register::Bp | Register::Ebp | Register::Esp));
        let usual = if is_stacked(term.base) || term.index == Some(Register::Bp) { Register::Ss } else { Register::Ds };
        let frame = self.assumed_frame(term.segment.unwrap_or(usual));
        let is_recounted = self.profile.offset_in_address == OffsetInAddress::Recounted && frame != Frame::Own;
        let value = if self.is_fixed_offset(term.value) { term.value } else { term.value.in_frame(frame) };
        is_recounted.then_some(Term { value, home: frame, is_offset: false, ..term })
    }

    /// Ideal mode knows an offset that the linker cannot change, and so can fit it in a byte.
    #[inline]
    pub fn is_fixed_offset(&self, value: Value) -> bool {
        self.is_ideal()
            && value.anchor.zip(self.program.segment_of(value)).is_some_and(|(anchor, home)| {
                anchor.part == Part::Offset
                    && [Frame::Own, Frame::Segment(home)].contains(&anchor.frame)
                    && self.program.segments.get(usize::from(home.0)).is_some_and(Segment::is_fixed)
            })
    }

    pub(super) fn paragraph(&mut self, term: &Term, span: Span) -> Result<Term> {
        let value = self.offset_value(term);
        match (value.anchor, term.home) {
            (None, Frame::Own) => Err(codes::BAD_EXPRESSION.at(span, "SEG needs a label or a variable")),
            (None, home) => Ok(self.frame_term(home)),
            (Some(anchor), home) => {
                let home = if anchor.frame == Frame::Own { home } else { anchor.frame };
                Ok(Term { kind: TermKind::Segment, value: value.paragraph(), home, ..Term::ZERO })
            }
        }
    }

    /// An address as a number: counted from the segment or group that is named, or else from the usual one.
    #[inline]
    pub fn offset_value(&self, term: &Term) -> Value {
        if term.kind != TermKind::Address || term.value.anchor.is_none() || term.has_named_frame {
            return term.value;
        }
        let assumed = term.segment.map(|register| self.assumed_frame(register)).filter(|&frame| match frame {
            Frame::Own => false,
            Frame::Segment(_) => self.profile.needs_assume_cs || self.covers(frame, term.home),
            Frame::Group(_) => true,
        });
        match (assumed, self.group_of(term.home)) {
            (Some(frame), _) => term.value.in_frame(frame),
            (None, Some(group)) if self.context.counts_from_group => term.value.in_frame(group),
            _ => term.value,
        }
    }

    pub(super) fn overridden(&mut self, segment: NodeId, operand: NodeId, in_brackets: bool) -> Outcome<Term> {
        let (named, mut term) = (self.evaluate(segment)?, self.evaluate_in(operand, in_brackets)?);
        let (at, span) = (self.tree.span(segment), self.tree.span(operand));
        if matches!(term.kind, TermKind::Register(_)) && self.profile.inner_override == InnerOverride::Lost {
            self.diagnostics.push(
                codes::LOST_OVERRIDE.at(at, "TASM drops this: with no brackets, the operand is the register itself"),
            );
            return Ok(term);
        }
        self.refuse_register(&term, span)?;
        if term.kind == TermKind::Segment && named.kind == TermKind::Segment {
            if !self.profile.segment_is_its_end {
                return Ok(term);
            }
            term = Term::address(self.offset_of_segment(&term)?, Type::NONE, term.home);
        }
        let is_offset = term.kind == TermKind::Number && term.value.anchor.is_some();
        if is_offset
            && matches!(named.kind, TermKind::Register(_))
            && self.profile.ignores_override_on_offset
            && !self.switches.is_masm_5
        {
            let problem =
                codes::LOST_OVERRIDE.at(at, "ML drops this: after OFFSET the operand is a number, and not memory");
            self.diagnostics.push(problem.help("leave out OFFSET to read the variable"));
            return Ok(term);
        }
        if term.kind == TermKind::Type {
            term.ty = Type::NONE;
        } else if term.ty == Type::NEAR && self.profile.override_makes_far && !self.switches.is_masm_5 {
            term.ty = Type::FAR;
        }
        // To TASM an offset stays a number too, but it keeps the override in case PTR or a register follows.
        let stays_number =
            is_offset && self.profile.has_borland_operators && !self.profile.brackets_mean_memory && !self.is_ideal();
        term =
            Term { kind: if stays_number { TermKind::Number } else { TermKind::Address }, is_bracketed: false, ..term };
        match named.kind {
            TermKind::Register(register) if register.is_segment() => {
                let is_inner = self.is_bare_register(operand) && !self.is_ideal();
                match self.profile.inner_override {
                    InnerOverride::Lost if is_inner => term.has_lost_override = true,
                    InnerOverride::Refused if is_inner => {
                        let problem = codes::SYNTAX.at(at, "the segment register goes before the brackets");
                        return Err(problem.help("write `es:[di]`").into());
                    }
                    _ => term.segment = term.segment.or(Some(register)),
                }
                Ok(term)
            }
            TermKind::Segment => {
                Ok(Term { value: term.value.in_frame(named.home), home: named.home, has_named_frame: true, ..term })
            }
            _ if named.is_placeholder => Ok(term),
            _ => {
                let problem =
                    codes::BAD_EXPRESSION.at(at, "a segment register, a segment or a group must stand before `:`");
                Err(problem
                    .help("to reach a fixed segment, load its number into ES, or declare it with SEGMENT AT")
                    .into())
            }
        }
    }

    fn is_bare_register(&self, node: NodeId) -> bool {
        match self.tree.expr(node) {
            Expr::Parentheses(inner) => self.is_bare_register(inner),
            Expr::Symbol(symbol) => {
                self.symbols[symbol].term().is_some_and(|term| matches!(term.kind, TermKind::Register(_)))
            }
            expr => matches!(expr, Expr::Register(_)),
        }
    }
}
