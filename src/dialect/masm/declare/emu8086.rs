//! emu8086's programs that have no frame.
//!
//! With `ORG 100h`, or with no segments at all, the whole source is one flat segment: the directives for others are
//! passed over, and every segment's name means CS. Which kind a program is can be told only by looking through it first.

use std::path::PathBuf;

use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::syntax::{Cursor, Directive, Head, Section};
use crate::lex::{Kind, Token};
use crate::program::{Format, Placement, Segment};
use crate::source::Span;
use crate::value::{SegmentId, Value};
use crate::x86::{FarPointer, Instruction, Mnemonic, Operand, Width};

#[derive(Clone, Copy)]
pub(super) struct Flat {
    origin: u32,
    /// Whether a `.DATA` has jumped to a `.CODE` that has not come yet, and how many have.
    is_jumping: bool,
    jumps: u32,
}

impl Reader<'_> {
    pub(super) fn choose_emu8086_output(&mut self) -> Result<()> {
        let (mut rest, mut tokens) = (self.input.modules[self.module], Vec::new());
        let (mut asked, mut origin, mut has_segments) = (None, None, false);
        while !rest.is_empty() {
            tokens.clear();
            crate::lex::lex_line(self.sources, &mut rest, Default::default(), self.names, &mut tokens);
            let [first, second] = [0, 1].map(|index| tokens.get(index).map_or(Head::None, |&token| self.head(token)));
            let word = tokens.get(1).map_or("", |&token| self.lower(token));
            match (first, word) {
                (_, "make_com") => (asked, origin) = (Some(Format::Com), Some(0x100)),
                (_, "make_exe") => asked = Some(Format::Exe),
                (_, "make_bin") => asked = Some(Format::Bin),
                (_, "make_boot") => (asked, origin) = (Some(Format::Bin), Some(0x7C00)),
                (Head::Directive(Directive::Model), "tiny") => origin = origin.or(Some(0x100)),
                (Head::Directive(Directive::Org), _) => {
                    let offset = tokens.get(1).and_then(|number| self.number(number.span).ok());
                    origin =
                        origin.or(offset.filter(|offset| matches!(offset, 0x100 | 0x7C00)).map(|offset| offset as u32));
                }
                _ => {}
            }
            has_segments |= [first, second]
                .iter()
                .any(|head| matches!(head, Head::Directive(Directive::Segment | Directive::Section(Section::Code))));
        }
        let format = match (asked, origin) {
            (Some(format), _) => format,
            (None, Some(0x100)) => Format::Com,
            (None, None) if has_segments => Format::Exe,
            _ => Format::Bin,
        };
        self.program.output.format = Some(format);
        self.program.output.has_default_origin = origin.is_none();
        if format == Format::Exe { Ok(()) } else { self.open_flat_segment(origin.unwrap_or(0)) }
    }

    fn open_flat_segment(&mut self, origin: u32) -> Result<()> {
        self.program.output.placement = Placement::Flat { origin: origin.into() };
        let segment =
            Segment { load_address: Some(0), module: self.module, ..Segment::new("_TEXT", Width::Bits16, self.line) };
        let id = self.program.add_segment(segment)?;
        self.segments.open.push(id);
        self.enter_current_segment();
        self.program.org(origin, self.line);
        self.segments.flat = Some(Flat { origin, is_jumping: false, jumps: 0 });
        ["@data", "@code", "@stack"].into_iter().for_each(|name| self.predefine_text(name, "CS"));
        Ok(())
    }

    /// Whether every segment is CS, as it is then for SEG too.
    pub fn is_flat(&self) -> bool {
        self.segments.flat.is_some()
    }

    /// A flat program starts at its origin wherever the ORG that says so is written.
    pub(super) fn is_repeated_origin(&self, offset: u32) -> bool {
        self.segments.flat.is_some_and(|flat| flat.origin == offset && offset != 0)
    }

    /// `.DATA` is a jump to the next `.CODE`.
    pub(super) fn flat_section(&mut self, section: Section) -> Result<()> {
        let Some(flat) = &mut self.segments.flat else { return Ok(()) };
        let label = format!("??code{}", flat.jumps);
        match (section, flat.is_jumping) {
            (Section::Data, false) => {
                flat.is_jumping = true;
                self.generate("JMP", label);
            }
            (Section::Code, true) => {
                (flat.is_jumping, flat.jumps) = (false, flat.jumps + 1);
                self.generate_line(format!("{label}:").as_bytes());
            }
            _ => {}
        }
        Ok(())
    }

    /// What stands outside the segments goes on in the last of them.
    pub(super) fn resume_last_segment(&mut self, at: Span) -> Result<SegmentId> {
        let id = match self.program.segment_ids().last() {
            Some(last) => last,
            None => {
                let name = Token::made_up(self.names.intern(b"??first"), at);
                self.declare_segment(name, Segment::new("??FIRST", Width::Bits16, at))?
            }
        };
        self.segments.open.push(id);
        self.enter_current_segment();
        Ok(id)
    }

    /// With no label after END, the program starts where its code does.
    pub(super) fn close_emu8086_module(&mut self) {
        let closed = self.flat_section(Section::Code);
        self.diagnostics.keep(closed);
        let code = self
            .program
            .segment_ids()
            .find(|&id| self.program.segment(id).has_code || self.program.segment(id).name == "_TEXT");
        if let Some(code) = code.filter(|_| self.program.entry.is_none() && self.segments.flat.is_none()) {
            self.program.entry = Some((self.program.start_of(code), self.line));
        }
    }

    /// Assembles `JMP 0FFFFh:0`, if that is the form of the line.
    pub fn transfer_to_numbers(&mut self, mnemonic: Mnemonic, cursor: Cursor, span: Span) -> Result<bool> {
        let [segment @ Token { kind: Kind::Number, .. }, colon @ Token { kind: Kind::Colon, .. }, offset @ ..] =
            cursor.rest
        else {
            return Ok(false);
        };
        let segment = Value::constant(self.constant_of(&[*segment], cursor.last)?);
        let offset = Value::constant(self.constant_of(offset, colon.span)?);
        let instruction =
            Instruction::new(mnemonic, &[Operand::FarPointer(FarPointer { segment, offset, width: None })]);
        let too_large = |_| codes::VALUE_OUT_OF_RANGE.at(span, "the segment and the offset must each fit in a word");
        self.program.instruction(&instruction, &self.context.mode, span).map(|_| true).map_err(too_large)
    }

    /// emu8086 comes with one include file, which its programs name without having a copy.
    pub fn built_in_file(&self, name: &[u8]) -> Option<(PathBuf, Vec<u8>)> {
        let file = name.rsplit(|byte| matches!(byte, b'\\' | b'/')).next()?;
        let is_meant = self.profile.has_built_in_include && file.eq_ignore_ascii_case(b"emu8086.inc");
        is_meant.then(|| ("emu8086.inc".into(), include_bytes!("emu8086.inc").to_vec()))
    }
}
