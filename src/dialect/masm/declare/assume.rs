//! ASSUME: what the programmer promises that each register holds. It makes no code, and loads nothing.

use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, TermKind, Type};
use crate::dialect::masm::symbols::SymbolId;
use crate::dialect::masm::syntax::{Cursor, Role};
use crate::lex::Kind;
use crate::source::Span;
use crate::value::Frame;
use crate::x86::{Register, Size};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assumed {
    Nothing,
    Frame(Frame),
    /// A segment or a group that is declared further down.
    Awaited(SymbolId),
}

impl Reader<'_> {
    pub fn assume(&mut self, cursor: Cursor) -> Result<()> {
        if self.profile.needs_no_frame || cursor.rest.is_empty() {
            return Ok(());
        }
        self.each_in_list(cursor, Self::assume_one)
    }

    fn assume_one(&mut self, cursor: &mut Cursor) -> Result<()> {
        if self.eat_word(cursor, "nothing") {
            self.context.assumed = [Assumed::Nothing; 6];
            return Ok(());
        }
        let register = match cursor.peek().map(|token| self.role(token)) {
            Some(Role::Register(register))
                if register.is_segment() || register.is_general() && self.profile.has_microsoft_types() =>
            {
                register
            }
            _ => return Err(self.expected(cursor, "a segment register")),
        };
        cursor.take(1);
        let colon = self.expect(cursor, Kind::Colon, "`:` and a segment")?;
        let is_nothing =
            self.eat_word(cursor, "nothing") || (self.profile.has_microsoft_types() && self.eat_word(cursor, "error"));
        if register.is_general() {
            let ty = if is_nothing { Type::NONE } else { self.type_at(cursor)? };
            if register.size() != Size::Byte {
                self.context.register_types[usize::from(register.number())] = ty;
            }
            return Ok(());
        }
        let assumed = if is_nothing { Assumed::Nothing } else { self.assumed_at(cursor, colon.span)? };
        self.context.assumed[usize::from(register.number())] = assumed;
        Ok(())
    }

    /// A segment, a group, or `SEG name`.
    fn assumed_at(&mut self, cursor: &mut Cursor, colon: Span) -> Result<Assumed> {
        if cursor.eat(Kind::Number).is_some() {
            // No variable lies in a segment that is only a number.
            return Ok(Assumed::Nothing);
        }
        self.eat_word(cursor, "seg");
        let name =
            cursor.eat(Kind::Word).ok_or_else(|| self.expected(&Cursor { last: colon, ..*cursor }, "a segment"))?;
        let id = self.symbol_for(name.name);
        let id = self.outer_symbol(id).unwrap_or(id);
        if !self.symbols[id].is_defined() {
            self.symbols[id].was_missed = true;
            self.linkage.assumed_names.push((id, name.span));
            return Ok(Assumed::Awaited(id));
        }
        self.check_assumed(id, name.span).map(Assumed::Frame)
    }

    pub(super) fn check_assumed(&self, id: SymbolId, at: Span) -> Result<Frame> {
        match self.symbols[id].term() {
            Some(term) if term.home != Frame::Own || term.value.anchor.is_some() => Ok(term.home),
            None if !self.symbols[id].is_defined() => Err(self.undefined(id, at)),
            _ => Err(codes::BAD_EXPRESSION.at(at, "ASSUME needs a segment or a group here")),
        }
    }

    pub fn assume_frame(&mut self, register: Register, frame: Frame) {
        self.context.assumed[usize::from(register.number())] = Assumed::Frame(frame);
    }

    /// `Own` if nothing is assumed.
    #[inline]
    pub fn assumed_frame(&self, register: Register) -> Frame {
        match self.context.assumed[usize::from(register.number())] {
            Assumed::Nothing => Frame::Own,
            Assumed::Frame(frame) => frame,
            Assumed::Awaited(symbol) => self.symbols[symbol].term().map_or(Frame::Own, |term| term.home),
        }
    }

    /// Whether the ASSUME stood above the segment that it names.
    #[inline]
    pub fn was_assumed_early(&self, register: Register) -> bool {
        matches!(self.context.assumed[usize::from(register.number())], Assumed::Awaited(_))
    }

    /// A label of code needs CS to reach it, if CS is assumed at all.
    #[inline]
    pub fn check_code_label(&self, term: &Term, name: Span) -> Result<()> {
        match self.context.assumed[usize::from(Register::Cs.number())] {
            Assumed::Frame(frame)
                if !self.covers(frame, term.home)
                    && term.ty.is_code()
                    && !self.is_ideal()
                    && self.profile.needs_assume_cs =>
            {
                let (home, held) = (self.frame_name(term.home), self.frame_name(frame));
                let problem = codes::MISSING_ASSUME
                    .at(name, format!("this label of code is in `{home}`, and CS is assumed to hold `{held}`"));
                Err(problem
                    .help("a variable's name has no colon after it")
                    .help(format!("if it is code, write `assume cs:{home}` above it")))
            }
            _ => Ok(()),
        }
    }

    pub fn assumes_unknown_name(&self) -> bool {
        self.context
            .assumed
            .iter()
            .any(|it| matches!(it, Assumed::Awaited(symbol) if !self.symbols[*symbol].is_defined()))
    }

    /// The type of what a general register is assumed to point at.
    #[inline]
    pub fn type_behind(&self, register: Register) -> Type {
        self.types.pointee(self.context.register_types[usize::from(register.number())]).unwrap_or(Type::NONE)
    }

    /// A term's type, or for a bare register the one that ASSUME has given it.
    pub fn type_with_assumption(&self, term: &Term) -> Type {
        match term.kind {
            TermKind::Register(register) if !term.is_cast && register.is_general() && register.size() != Size::Byte => {
                self.context.register_types[usize::from(register.number())]
            }
            _ => term.ty,
        }
    }

    /// Whether a register that holds `frame` reaches what lies in `home`.
    #[inline]
    pub fn covers(&self, frame: Frame, home: Frame) -> bool {
        frame != Frame::Own && (frame == home || Some(frame) == self.group_of(home))
    }

    #[inline]
    pub fn group_of(&self, home: Frame) -> Option<Frame> {
        let Frame::Segment(segment) = home else { return None };
        self.program.segment(segment).group.map(Frame::Group)
    }
}
