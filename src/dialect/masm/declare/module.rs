//! The start and the end of a module.

use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Foresight, Halt, TermKind};
use crate::dialect::masm::syntax::Cursor;
use crate::lex::{Token, span_of};
use crate::program::Segment;
use crate::source::Span;
use crate::value::Frame;
use crate::x86::{Cpu, Register, Width};

impl Reader<'_> {
    pub fn open_module(&mut self) -> Result<()> {
        match self.input.lone_instruction {
            Some(width) => self.open_for_lone_instruction(width),
            None if self.profile.needs_no_frame => self.choose_emu8086_output(),
            None => Ok(()),
        }
    }

    fn open_for_lone_instruction(&mut self, width: Width) -> Result<()> {
        let name = Token::made_up(self.names.intern(b"_TEXT"), self.line);
        let segment = self.declare_segment(name, Segment::new("_TEXT", width, self.line))?;
        (self.context.mode.cpu, self.context.mode.privileged) = (Cpu::Pentium, true);
        [Register::Cs, Register::Ds, Register::Ss]
            .into_iter()
            .for_each(|register| self.assume_frame(register, Frame::Segment(segment)));
        self.segments.open.push(segment);
        self.segments.simplified = Some(segment);
        self.enter_current_segment();
        Ok(())
    }

    pub fn end(&mut self, cursor: Cursor) -> Result<()> {
        self.lines.end();
        let span = cursor.last.to(span_of(cursor.rest).unwrap_or(cursor.last));
        self.program.end = self.program.end.or(Some(span));
        let startup = self.linkage.startup.map(|at| Token::made_up(self.names.intern(b"@Startup"), at));
        let tokens = if cursor.rest.is_empty() { startup.as_slice() } else { cursor.rest };
        if tokens.is_empty() || self.segments.flat.is_some() {
            return Ok(());
        }
        let node = self.parse_expression(tokens, cursor.last)?;
        let (outcome, at) =
            (self.with_foresight(Foresight::Final, |reader| reader.evaluate(node)), self.tree.span(node));
        let entry = match outcome {
            Ok(term) if term.kind == TermKind::Address && term.value.anchor.is_some() => term,
            Err(Halt::Failed(problem)) => return self.tolerate(self.profile.needs_no_frame, problem),
            _ => {
                let problem =
                    codes::BAD_EXPRESSION.at(at, "END names the label at which the program starts, and this is none");
                return self.tolerate(self.profile.needs_no_frame, problem);
            }
        };
        let assumed = Some(self.assumed_frame(Register::Cs)).filter(|&frame| self.covers(frame, entry.home));
        let value = assumed.map_or_else(|| self.offset_value(&entry), |frame| entry.value.in_frame(frame));
        // Of several entry points the linker keeps the first.
        self.program.entry.get_or_insert((value, span));
        Ok(())
    }

    pub fn close_module(&mut self) {
        if !self.lines.has_ended && !self.profile.needs_no_frame && self.input.lone_instruction.is_none() {
            let problem = codes::MISSING_END.at(self.last_written_line(), "the source stops here, with no END");
            self.diagnostics
                .push(problem.help("the last line is `end start`, where `start` labels the first instruction"));
        }
        if self.profile.needs_no_frame {
            self.close_emu8086_module();
        } else {
            self.report_unclosed();
        }
        self.warn_of_accidental_width();
        if self.segments.is_alphabetical {
            let mut own: Vec<&mut Segment> =
                self.program.segments.iter_mut().filter(|segment| segment.module == self.module).collect();
            own.sort_by(|one, other| one.name.cmp(&other.name));
            own.into_iter().zip(0..).for_each(|(segment, rank)| segment.rank = rank);
        }
    }

    fn last_written_line(&self) -> Span {
        let file = self.input.modules[self.module];
        let text = self.sources.text(file).trim_ascii_end();
        let start = memchr::memrchr2(b'\n', b'\r', text).map_or(0, |at| at + 1);
        Span::new(file.start + start as u32, file.start + text.len() as u32)
    }

    fn report_unclosed(&mut self) {
        let segment = self.segments.open.last().filter(|&&open| Some(open) != self.segments.simplified);
        let mut warned: Vec<_> = self.procedures.unclosed().map(|name| (Some(name), "ENDP")).collect();
        warned.push((self.conditions.unclosed(), "ENDIF"));
        warned.push((segment.map(|&open| self.program.segment(open).declared_at), "ENDS"));
        let refused = [
            (self.types.open.first().map(|open| open.opened_at), "ENDS"),
            (self.control_blocks.last().map(|open| open.opened_at), ".ENDIF, .ENDW or .UNTIL"),
        ];
        for (code, blocks) in [(&codes::UNCLOSED_BLOCK, &warned[..]), (&codes::UNBALANCED_BLOCK, &refused)] {
            for &(opened_at, closer) in blocks {
                opened_at
                    .into_iter()
                    .for_each(|at| self.diagnostics.push(code.at(at, format!("no {closer} closes this"))));
            }
        }
    }

    /// DOS starts a program in 16-bit mode, whatever its first instruction was assembled for.
    fn warn_of_accidental_width(&mut self) {
        let entry =
            self.program.entry.and_then(|(entry, _)| self.program.segment_of(entry)).map(|id| self.program.segment(id));
        if let Some((_, directive)) = self.segments.widened
            && entry.is_some_and(|segment| segment.width == Width::Bits32 && segment.module == self.module)
        {
            let problem = codes::USE32_BY_ACCIDENT
                .at(directive, "this makes the segments 32-bit, and DOS runs a program as 16-bit");
            self.diagnostics.push(problem.help(match self.segments.model {
                Some(_) => "move it below .MODEL",
                None => "write USE16 after each SEGMENT",
            }));
        }
    }
}
