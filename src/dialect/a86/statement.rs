//! Parsing a line, and doing what it says.

use super::grammar::LineParser;
use super::macros::Definition;
use super::reader::Reader;
use super::symbols::Meaning;
use super::term::{Kind, Term};
use super::terminals::Terminal;
use super::tree::{Id, Named, Opening, Statement};
use super::words::{Mark, Verbatim, Word};
use crate::diagnostic::{Result, codes, expansion_overflow};
use crate::dialect::common::{Stop, check_depth};
use crate::lex::{self, Spelling, lex_line};
use crate::source::Span;
use crate::x86::Mnemonic;

impl Reader<'_> {
    /// Returns the text after MACRO, which is the first line of the body.
    pub fn assemble(&mut self, line: Span) -> Result<Option<Span>> {
        self.prefixes = Default::default();
        let parsed = self.parse(line, false)?;
        // The labels are defined even if the rest of the line is wrong, so that their uses draw no more errors.
        for index in 0..self.tree.openings.len() {
            let outcome = self.opening(index, parsed.is_ok());
            self.report(outcome);
        }
        let last_opening = self.tree.openings.iter().rfind(|(opening, _)| !matches!(opening, Opening::Prefix(_)));
        self.statement = self.terminals_from(last_opening.map_or(line.start, |(_, span)| span.end));
        let text = Span::new(self.statement.end, line.end);
        let statement = parsed.map_err(|stop| self.mistake(stop))?;
        if !matches!(statement, Statement::Instruction(..) | Statement::Interrupt(_)) {
            self.flush_prefixes()?;
        }
        let opens_macro = matches!(statement, Statement::Macro(_));
        self.carry_out(statement, text)?;
        self.flush_prefixes().map(|()| opens_macro.then_some(text))
    }

    /// An expression that is not part of a statement.
    pub fn parse_value(&mut self, text: Span) -> Result<Option<Id>> {
        match self.parse(text, true)? {
            Ok(Statement::Value(id)) => Ok(id),
            Ok(_) => Ok(None),
            Err(stop) => Err(self.mistake(stop)),
        }
    }

    /// The outer error is a limit that the line passes.
    fn parse(&mut self, mut text: Span, is_value: bool) -> Result<std::result::Result<Statement, Stop>> {
        let (mut tokens, mut terminals) = (std::mem::take(&mut self.tokens), std::mem::take(&mut self.terminals));
        tokens.clear();
        terminals.clear();
        self.tree.clear();
        let start = text.start;
        lex_line(self.sources, &mut text, Spelling::default(), self.names, &mut tokens);
        if is_value {
            terminals.push((start, Terminal::Value, start));
            self.operand_terminals(&tokens, &mut terminals);
        } else {
            self.line_terminals(&tokens, &mut terminals);
        }
        (self.tokens, self.terminals) = (tokens, terminals);
        let Some(&(.., end)) = self.terminals.last() else { return Ok(Ok(Statement::Empty)) };
        let parsed = &self.tokens[..self.tokens.partition_point(|token| token.span.start < end)];
        check_depth(parsed, |token| self.word(token) != Some(Word::Name))?;
        Ok(LineParser::new()
            .parse(&mut self.tree, self.terminals.iter().map(|&terminal| Ok(terminal)))
            .map_err(Stop::from))
    }

    /// The span of the line's terminals from an offset on.
    fn terminals_from(&self, offset: u32) -> Span {
        let rest = &self.terminals[self.terminals.partition_point(|&(start, ..)| start < offset)..];
        rest.first().zip(rest.last()).map_or(Span::new(offset, offset), |(first, last)| Span::new(first.0, last.2))
    }

    fn opening(&mut self, index: usize, is_line_sound: bool) -> Result<()> {
        let (opening, span) = self.tree.openings[index];
        self.statement = span;
        match opening {
            Opening::Label(named) => self.flush_prefixes().and_then(|()| self.define_label(named, Kind::Number)),
            Opening::Prefix(Some(prefix)) if is_line_sound => self.add_prefix(prefix),
            Opening::If(skip) if is_line_sound => self.flush_prefixes().and_then(|()| self.open_if(skip, span)),
            _ => Ok(()),
        }
    }

    /// `text` is the rest of the line, for the statements that do not parse it.
    fn carry_out(&mut self, statement: Statement, text: Span) -> Result<()> {
        match statement {
            Statement::Empty | Statement::Value(_) => {}
            Statement::Instruction(mnemonic, operands) => self.instruction(mnemonic, &operands)?,
            Statement::Interrupt(number) => {
                self.require_code()?;
                self.plain_instruction(Mnemonic::Int, &[self.implied(Term::number(number))])?;
            }
            Statement::Data(name, size, items) => self.data(name, size, &items)?,
            Statement::Equate { name, is_variable, value } => {
                self.declare(name, is_variable);
                let term = value.map_or(Ok(Term::number(0)), |id| self.equated(id));
                self.define_or_break(name, term.map(Meaning::Value))?;
            }
            Statement::Synonym { name, is_variable, word } => {
                self.declare(name, is_variable);
                self.define(name, Meaning::Word(word))?;
            }
            Statement::InterruptName(name, number) => {
                let meaning = self.interrupt_number(number).map(Meaning::Interrupt);
                self.define_or_break(name, meaning)?;
            }
            Statement::Label(name, Mark::Size(size)) => self.define_variable(name, size)?,
            Statement::Label(name, mark) => self.define_label(name, label_kind(Some(mark)))?,
            Statement::Procedure(name, mark) => {
                // With neither NEAR nor FAR, it returns as the procedure around it does.
                let is_far = mark.map_or(self.procedures.last() == Some(&true), |mark| mark == Mark::Far);
                self.procedures.push(is_far);
                name.map_or(Ok(()), |name| self.define_label(name, label_kind(mark)))?;
            }
            Statement::EndProcedure => drop(self.procedures.pop()),
            Statement::Structure(name, address) => self.open_structure(name, address)?,
            Statement::Segment { owner, width, at } => {
                width.into_iter().for_each(|width| self.set_width(width));
                self.open_segment(owner, at)?;
            }
            Statement::Ends(owner) => self.ends(owner)?,
            Statement::Org(address) => self.org(address)?,
            Statement::Even(boundary) => self.even(boundary)?,
            Statement::Radix(base) => self.set_radix(base)?,
            Statement::Use(width) => self.set_width(width),
            Statement::External(names) => names.into_iter().for_each(|(name, mark)| self.external(name, mark)),
            Statement::Macro(name) => self.definition = Some(Definition::new(Some(name), self.statement)),
            Statement::Call(name) => {
                self.lister.call(self.names.text(name), text);
                if let Some(Meaning::Macro(steps)) = self.meaning(name) {
                    self.call_macro(steps.clone(), text)?;
                }
            }
            Statement::Verbatim(verbatim) => self.verbatim(verbatim, text)?,
        }
        Ok(())
    }

    fn verbatim(&mut self, verbatim: Verbatim, text: Span) -> Result<()> {
        let line = self.trimmed(self.statement.to(text));
        match verbatim {
            Verbatim::Comment => self.open_comment(text),
            Verbatim::Include => self.include(text),
            Verbatim::Conditional => match self.conditional_in(line) {
                Some((directive, condition)) => self.conditional(directive, condition, line),
                None => Err(self.unknown_hash_line(line)),
            },
            Verbatim::Repeat | Verbatim::Ignored => {
                self.warn_of_lost_line(verbatim);
                Ok(())
            }
        }
    }

    /// `END:` and `PAGE DB 0` look like definitions, and REPT like a loop. A86 passes over all three without a word.
    fn warn_of_lost_line(&mut self, verbatim: Verbatim) {
        let rest = &self.tokens[self.tokens.partition_point(|token| token.span.start < self.statement.start)..];
        let Some(first) = rest.first().filter(|first| first.kind == lex::Kind::Word) else { return };
        let word = self.names.quote(first.name).to_uppercase();
        let is_heading =
            matches!(&word[..], "TITLE" | "SUBTTL") && rest.get(1).is_some_and(|next| next.kind == lex::Kind::Colon);
        let help = match verbatim {
            Verbatim::Repeat => "the lines after it are assembled once; a macro with a loop, `#RX1(10)`, repeats them",
            _ if !is_heading && rest.get(1).is_some_and(|next| self.is_definer(next)) => {
                "it is a reserved word, so nothing is defined here: choose another name"
            }
            _ => return,
        };
        let message = format!("A86 ignores the whole of a line that starts with {word}");
        self.warn(codes::LINE_IGNORED.at(first.span, message).help(help));
    }

    /// A name that first appears before `=` may change.
    fn declare(&mut self, name: Named, is_variable: bool) {
        let symbol = self.symbol(name.name);
        symbol.is_variable |= is_variable && !symbol.is_mentioned;
    }

    fn equated(&mut self, id: Id) -> Result<Term> {
        let operand = self.operand(id)?;
        if self.needed_override(&operand).is_some() {
            let problem = codes::BAD_EXPRESSION.at(operand.span, "a name cannot stand for an address with an override");
            return Err(problem.help("write the override on each line that uses the name"));
        }
        let is_far_label = operand.marks.reach == Some(Mark::Far) && operand.term.kind == Kind::Number;
        Ok(if is_far_label { operand.term.as_kind(Kind::Far) } else { operand.term.with_yielding_size() })
    }

    /// A name whose definition has an error is defined all the same, so that its uses draw no more.
    pub fn define_or_break(&mut self, name: Named, meaning: Result<Meaning>) -> Result<()> {
        match meaning {
            Ok(meaning) => self.define(name, meaning),
            Err(problem) => self.define(name, Meaning::Value(Term::BROKEN)).and(Err(problem)),
        }
    }

    fn interrupt_number(&mut self, id: Id) -> Result<u8> {
        u8::try_from(self.constant(id, "the number of an interrupt")?).map_err(|_| {
            codes::VALUE_OUT_OF_RANGE.at(self.tree.span(id), "the number of an interrupt must be from 0 to 255")
        })
    }

    /// The base is read as if there had been no RADIX before it.
    fn set_radix(&mut self, base: Option<Id>) -> Result<()> {
        self.radix = None;
        let Some(id) = base else { return Ok(()) };
        self.radix = match self.constant(id, "a radix")? {
            base @ 2..=16 => Some(base as u32),
            _ => return Err(codes::VALUE_OUT_OF_RANGE.at(self.tree.span(id), "a radix must be from 2 to 16")),
        };
        Ok(())
    }

    /// With no linker, EXTRN only gives the size of a name that a later file defines.
    fn external(&mut self, name: Named, mark: Mark) {
        if self.meaning(name.name).is_none() {
            let awaited = self.await_definition(name, false);
            if let Mark::Size(size) = mark {
                awaited.size = Some(size);
            }
        }
    }

    /// `-D NAME` is A86's `=NAME`: it is 1, and the program may change it.
    pub fn define_from_options(&mut self) -> Result<()> {
        let start = Span::new(self.input.modules[0].start, self.input.modules[0].start);
        for (name, value) in &self.input.options.defines {
            let line = format!("{name} = {}", value.as_deref().unwrap_or("1"));
            let added = self.sources.add_line(line.as_bytes(), start, None);
            self.assemble(added.map_err(|overflow| expansion_overflow(start, overflow))?)?;
        }
        Ok(())
    }
}

fn label_kind(mark: Option<Mark>) -> Kind {
    if mark == Some(Mark::Far) { Kind::Far } else { Kind::Number }
}
