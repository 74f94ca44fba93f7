//! One reading of the source: where the next line comes from, and all that is remembered between lines.

use super::conditional::Skip;
use super::expansion::Expansion;
use super::field::Field;
use super::jump::Returns;
use super::lessons::Lessons;
use super::location::Location;
use super::macros::Definition;
use super::symbols::{Guess, Symbols};
use super::terminals::Spanned;
use super::tree::Tree;
use super::unknowns::{Unknown, Unknowns};
use super::words::Keyword;
use crate::diagnostic::{Diagnostics, Problem, Result, codes, expansion_overflow, past_limit};
use crate::dialect::Input;
use crate::dialect::common::Lister;
use crate::lex::{Name, Names, Token, blank, take_line};
use crate::limits;
use crate::program::Program;
use crate::program::listed::LineKind;
use crate::source::{Sources, Span, prepare};
use crate::x86::{Cpu, Mode, Policy, Prefixes, Width};

/// Reading goes on past the errors that are shown, because a definition further down may explain them away.
/// This is more instructions than a segment holds.
const MOST_FAILURES: usize = 40_000;
/// A macro loop can repeat a warning without end.
const MOST_WARNINGS: usize = limits::ERRORS;

pub struct Reader<'a> {
    pub input: Input<'a>,
    pub sources: &'a mut Sources,
    pub program: &'a mut Program,
    pub names: &'a mut Names<Keyword>,
    pub lessons: &'a mut Lessons,
    pub diagnostics: Diagnostics,
    pub lister: Lister,
    failures: usize,
    warnings: usize,
    /// Set by an error after which the rest of the source would make no sense.
    is_abandoned: bool,

    pub frames: Vec<Frame>,
    pub skip: Option<Skip>,
    pub definition: Option<Definition>,
    /// The closing character of an open COMMENT, and where it began.
    comment: Option<(u8, Span)>,
    /// The targets of the IFs whose statement is not over, each with the number of frames open at its line.
    pub open_ifs: Vec<(usize, Unknown)>,

    pub is_a386: bool,
    pub mode: Mode,
    pub radix: Option<u32>,
    pub location: Location,
    /// For each open PROC, whether it is FAR.
    pub procedures: Vec<bool>,
    pub symbols: Symbols,
    pub unknowns: Unknowns,
    pub fields: Vec<Field>,
    pub returns: Returns,
    /// Whether the warning about values in DATA SEGMENT has been given.
    pub has_dropped_values: bool,

    pub tokens: Vec<Token>,
    pub terminals: Vec<Spanned>,
    pub tree: Tree,
    /// The statement in hand, from its first prefix on.
    pub statement: Span,
    /// Those of its prefixes that no instruction has taken yet.
    pub prefixes: Prefixes,
    /// The names in it that are not defined yet, other than those under OFFSET.
    pub forward_names: Vec<Name>,
}

pub enum Frame {
    /// What is left of a file.
    File(Span),
    Macro(Expansion),
}

impl<'a> Reader<'a> {
    pub fn new(
        input: Input<'a>,
        sources: &'a mut Sources,
        program: &'a mut Program,
        names: &'a mut Names<Keyword>,
        lessons: &'a mut Lessons,
    ) -> Reader<'a> {
        let width = input.lone_instruction.unwrap_or(Width::Bits16);
        let mut unknowns = Unknowns::default();
        Reader {
            is_a386: lessons.is_a386() || width == Width::Bits32,
            mode: Mode { width, cpu: Cpu::Pentium, privileged: true, policy: &Policy::A86 },
            location: Location::new(unknowns.add()),
            input,
            sources,
            program,
            names,
            lessons,
            unknowns,
            diagnostics: Diagnostics::default(),
            lister: Lister::new(input.options, false),
            failures: 0,
            warnings: 0,
            is_abandoned: false,
            frames: Vec::new(),
            skip: None,
            definition: None,
            comment: None,
            open_ifs: Vec::new(),
            radix: None,
            procedures: Vec::new(),
            symbols: Symbols::default(),
            fields: Vec::new(),
            returns: Returns::default(),
            has_dropped_values: false,
            tokens: Vec::new(),
            terminals: Vec::new(),
            tree: Tree::default(),
            statement: Span::default(),
            prefixes: Prefixes::default(),
            forward_names: Vec::new(),
        }
    }

    /// The files on the command line are one text.
    pub fn read(mut self) -> Diagnostics {
        let begun = self.open_program().and_then(|()| self.define_from_options());
        self.report(begun);
        for &module in self.input.modules {
            self.lister.open_module(module);
            self.frames.push(Frame::File(module));
            while !self.frames.is_empty() && !self.should_stop() {
                let outcome = self.step();
                self.report(outcome);
                self.close_ifs();
            }
        }
        self.close_program();
        self.look_for_a386();
        if !self.should_stop() {
            self.report_undefined();
            self.report_missing_returns();
            self.report_cycles();
            self.supply_fields();
        }
        self.lister.close(self.program, self.sources);
        self.diagnostics
    }

    fn should_stop(&self) -> bool {
        self.is_abandoned || self.failures > MOST_FAILURES || (self.lessons.is_a386() && !self.is_a386)
    }

    pub fn report(&mut self, outcome: Result<()>) {
        if let Err(problem) = outcome {
            // An error with no forward name in it is there to stay, and weighs more.
            self.failures += if self.forward_names.is_empty() { MOST_FAILURES / (2 * limits::ERRORS) } else { 1 };
            // The line may be right after all, once it is known what these names are.
            std::mem::take(&mut self.forward_names).into_iter().for_each(|name| self.guess(name, Guess::Failed));
            self.is_abandoned |= problem.code == &codes::LIMIT_EXCEEDED;
            self.diagnostics.push(problem);
        }
    }

    pub fn warn(&mut self, warning: Problem) {
        self.warnings += 1;
        if self.warnings <= MOST_WARNINGS {
            self.diagnostics.push(warning);
        }
    }

    /// The width in which expressions are reckoned.
    pub fn arithmetic(&self) -> Width {
        if self.is_a386 { Width::Bits32 } else { Width::Bits16 }
    }

    fn step(&mut self) -> Result<()> {
        self.forward_names.clear();
        let Some(mut line) = self.next_line()? else { return self.close_frame() };
        let kind = if let Some(Frame::File(_)) = self.frames.last() { LineKind::Written } else { LineKind::Expanded };
        self.lister.line(line, self.frames.len(), kind, self.program);
        while let Some(rest) = self.line(line)? {
            self.charge(1, rest.len(), rest)?;
            line = rest;
        }
        // Each of these takes several times the memory of a fixup.
        self.program.check_limits(0, 4 * (self.unknowns.count() + self.fields.len()) as u64, line)
    }

    fn next_line(&mut self) -> Result<Option<Span>> {
        match self.frames.pop() {
            Some(Frame::File(mut rest)) => {
                let line = (!rest.is_empty()).then(|| take_line(self.sources, &mut rest));
                self.frames.push(Frame::File(rest));
                Ok(line)
            }
            Some(Frame::Macro(mut expansion)) => {
                let line = self.expand_line(&mut expansion);
                self.frames.push(Frame::Macro(expansion));
                line
            }
            None => Ok(None),
        }
    }

    /// Returns what follows MACRO or #EM, which counts as a line of its own.
    fn line(&mut self, line: Span) -> Result<Option<Span>> {
        if let Some((delimiter, _)) = self.comment {
            return self.comment_line(delimiter, line).map(|()| None);
        }
        if self.skip.is_some() || self.definition.is_some() {
            if let Some((directive, condition)) = self.conditional_in(line) {
                return self.conditional(directive, condition, line).map(|()| None);
            }
            return Ok(if self.skip.is_some() { None } else { self.definition_line(line) });
        }
        self.assemble(line)
    }

    /// Whatever was opened in a file or a macro must be closed in it.
    fn close_frame(&mut self) -> Result<()> {
        self.frames.pop();
        let problem = match (self.comment, &self.skip, &self.definition) {
            (Some((delimiter, span)), ..) => {
                let message = format!("this COMMENT has no second `{}` to end it", delimiter.escape_ascii());
                codes::UNBALANCED_BLOCK.at(span, message)
            }
            (_, Some(skip), _) => codes::UNBALANCED_BLOCK.at(skip.opened_at, "this has no #ENDIF"),
            (.., Some(definition)) => definition.unclosed(),
            _ => return Ok(()),
        };
        self.is_abandoned = true;
        Err(problem)
    }

    pub fn open_frame(&mut self, frame: Frame, at: Span) -> Result<()> {
        if self.frames.len() > limits::NESTING {
            let problem = past_limit(at, limits::NESTING, "nested macro calls and includes");
            return Err(problem.help("look for a macro that calls itself, or a file that includes itself"));
        }
        self.frames.push(frame);
        Ok(())
    }

    pub fn charge(&mut self, lines: usize, bytes: usize, at: Span) -> Result<()> {
        self.sources.charge(lines, bytes).map_err(|overflow| expansion_overflow(at, overflow))
    }

    /// The name may be in quotes or parentheses. With none, A86 searches its library, which here is empty.
    pub fn include(&mut self, text: Span) -> Result<()> {
        let written = blank::trim(self.sources.text(text).split(|&byte| byte == b';').next().unwrap_or_default());
        let name = match written {
            [] => return Ok(()),
            [b'(', name @ .., b')'] | [b'\'', name @ .., b'\''] | [b'"', name @ .., b'"'] => name,
            name => name,
        };
        let start = self.trimmed(text).start;
        let at = Span::new(start, start + written.len() as u32);
        let found = self.input.finder.find(name, self.sources, at);
        // Every name that the file defines would be reported as undefined.
        self.is_abandoned |= found.is_err();
        let (path, bytes) = found?;
        let added = self.sources.add_include(&path, &prepare(bytes), at);
        self.open_frame(Frame::File(added.map_err(|overflow| expansion_overflow(at, overflow))?), at)
    }

    pub fn open_comment(&mut self, text: Span) -> Result<()> {
        let text = self.trimmed(text);
        let Some(&delimiter) = self.sources.text(text).first() else {
            let problem = codes::SYNTAX.at(self.statement, "COMMENT needs a character that will also end it");
            return Err(problem.help("write `COMMENT *`, then the text, then `*`"));
        };
        self.comment = Some((delimiter, self.statement));
        self.comment_line(delimiter, Span::new(text.start + 1, text.end))
    }

    fn comment_line(&mut self, delimiter: u8, line: Span) -> Result<()> {
        let Some(at) = memchr::memchr(delimiter, self.sources.text(line)) else { return Ok(()) };
        self.comment = None;
        let rest = self.trimmed(Span::new(line.start + at as u32 + 1, line.end));
        match self.sources.text(rest) {
            [] | [b';', ..] => Ok(()),
            _ => Err(text_after_comment(delimiter, rest)),
        }
    }

    /// Without the blanks at either end.
    pub fn trimmed(&self, span: Span) -> Span {
        let text = self.sources.text(span);
        let rest = blank::trim_start(text);
        let start = span.start + (text.len() - rest.len()) as u32;
        Span::new(start, start + blank::trim_end(rest).len() as u32)
    }
}

fn text_after_comment(delimiter: u8, rest: Span) -> Problem {
    let message = format!("the COMMENT ended at the `{}` before this", delimiter.escape_ascii());
    codes::SYNTAX.at(rest, message).help("nothing may follow it on that line")
}
