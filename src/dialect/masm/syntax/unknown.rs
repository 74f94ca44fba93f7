//! Lines that are no statement: saying what each was probably meant to be.

use super::{Cursor, Head, Modes, Role, Shape, Word};
use crate::diagnostic::{Problem, Result, codes};
use crate::dialect::common::nearest;
use crate::dialect::masm::Reader;
use crate::dialect::masm::symbols::Scope;
use crate::lex::{Kind, Token};
use crate::source::{Span, stray_character};
use crate::x86::Mnemonic;

impl Reader<'_> {
    /// A line that starts with something other than a word.
    pub fn marked_line(&mut self, mark: Token, rest: &[Token]) -> Result<()> {
        match (mark.kind, rest) {
            (Kind::Percent, _) => self.percent_line(mark, rest),
            (Kind::Hash, _) if self.profile.has_loose_lines => Ok(()),
            // A label for GOTO.
            (Kind::Colon, [_]) if self.lines.is_in_macro() => Ok(()),
            (Kind::Stray, _) => Err(stray_character(self.sources, mark.span)),
            _ => {
                let message = format!("a statement cannot start with `{}`", self.sources.quote(mark.span));
                let problem = codes::SYNTAX.at(mark.span, message);
                Err(match mark.kind {
                    Kind::Number | Kind::Real => {
                        problem.help("a name cannot start with a digit, and data needs DB or DW")
                    }
                    Kind::String => problem.help("data needs DB before it, on every line"),
                    Kind::OpenBracket => {
                        problem.help("a directive in brackets is NASM's; `--dialect nasm` reads such source")
                    }
                    Kind::Dot => problem.help("there is no space after the dot of a directive"),
                    _ => problem.help("a comment starts with `;`"),
                })
            }
        }
    }

    #[cold]
    pub fn unknown_statement(&mut self, first: Token, rest: &[Token]) -> Problem {
        let id = self.symbols.entry(Scope::GLOBAL, self.key(first.name));
        self.symbols[id].was_missed = true;
        if let Some(stray) = rest.iter().take(2).find(|token| token.kind == Kind::Stray) {
            return stray_character(self.sources, stray.span);
        }
        let (word, keyword) = (self.sources.quote(first.span).into_owned(), self.names.keyword(first.name));
        let problem =
            codes::UNKNOWN_INSTRUCTION.at(first.span, format!("`{word}` is no instruction, directive or macro"));
        let second = rest.first().map(|second| (self.head(*second), self.names.keyword(second.name)));
        let is_masm_6 = |known: Word| {
            matches!(known.head(Modes::MASM), Head::Directive(_)) && known.head(Modes::TASM) == Head::None
                || matches!(known.role(Modes::MASM), Role::Type(ty) if ty.size != 0)
        };
        match second {
            _ if self.is_ideal() && keyword.head(Modes::TASM) != Head::None => {
                problem.help("in Ideal mode no directive starts with a dot: MODEL, STACK, DATASEG, CODESEG, P386")
            }
            Some((Head::Directive(directive), _)) if directive.shape() == Shape::NameByMode => {
                let (whole, directive) = (first.span.to(rest[0].span), self.sources.quote(rest[0].span));
                problem
                    .help("in Ideal mode the directive comes before the name")
                    .fix(whole, format!("{directive} {word}"))
            }
            _ if self.context.syntax != Modes::MASM
                && (is_masm_6(keyword) || second.is_some_and(|it| is_masm_6(it.1))) =>
            {
                problem.help("this is how MASM 6 writes it: build with `--dialect masm`")
            }
            _ => match self.known_slip(&problem, first, rest) {
                Some(slip) => slip,
                None => self.misspelt_statement(problem, first, rest, &word),
            },
        }
    }

    /// A directive such as PROC or EQU, with no name before it.
    #[cold]
    pub fn nameless(&self, cursor: Cursor) -> Problem {
        let (at, directive) = (cursor.last, self.sources.quote(cursor.last));
        let problem = codes::SYNTAX.at(at, format!("{} needs a name", directive.to_uppercase()));
        let before = self.text_before(at).trim_ascii_end();
        match cursor.rest {
            _ if before.ends_with(b":") => {
                let colon = self.line.start + before.len() as u32 - 1;
                problem.help("the name before it has no colon").fix(Span::new(colon, at.end), format!(" {directive}"))
            }
            [name, ..] if name.kind == Kind::Word && self.role(*name) == Role::None && !self.is_ideal() => {
                let fix = format!("{} {directive}", self.sources.quote(name.span));
                problem.help("the name comes first").fix(at.to(name.span), fix)
            }
            _ => problem,
        }
    }

    /// What stands before `at` on the line being read.
    pub fn text_before(&self, at: Span) -> &[u8] {
        let is_on_line = self.line.start <= at.start && at.start <= self.line.end;
        self.sources.text(Span::new(self.line.start, if is_on_line { at.start } else { self.line.start }))
    }

    fn misspelt_statement(&mut self, problem: Problem, first: Token, rest: &[Token], word: &str) -> Problem {
        let second = rest.first().map(|&second| self.head(second));
        let is_value =
            |token: &Token| matches!(token.kind, Kind::Number | Kind::String) || self.role(*token) == Role::Unset;
        let is_before_value = rest.iter().take(2).any(is_value)
            && rest.iter().all(|token| token.kind != Kind::Comma && !matches!(self.role(*token), Role::Register(_)));
        let macros = self.symbols.iter().filter(|symbol| symbol.body().is_some());
        let macros = macros.filter_map(|symbol| str::from_utf8(self.sources.text(symbol.defined_at)).ok());
        let frame = match self.is_ideal() {
            true => ["model", "stack", "dataseg", "codeseg"],
            false => [".model", ".stack", ".data", ".code"],
        };
        // A word alone on its line can be any of these, and a word with operands is more likely an instruction.
        let closers = ["endm", "endp", "ends", "end"];
        let (early, late) = if second.is_none() { (&closers[..], &[][..]) } else { (&[][..], &closers[..]) };
        let directives = frame.into_iter().chain(["assume", "include"]).chain(early.iter().copied());
        let known = macros
            .chain(directives)
            .chain(Mnemonic::all_names().map(|name| -> &str { name }))
            .chain(late.iter().copied())
            .chain(["org"]);
        let is_label = matches!(second, Some(Head::Mnemonic(_) | Head::Prefix(_)));
        match nearest(word, known).filter(|near| !is_label && !near.eq_ignore_ascii_case(word)) {
            Some(near) => problem.help(format!("did you mean `{near}`?")).fix(first.span, near),
            None if (is_label || second.is_none())
                && first.kind == Kind::Word
                && !self.symbols.is_taken(self.key(first.name)) =>
            {
                // Taking it as one spares every jump to it an error of its own.
                if self.define_label(first, false).is_ok() {
                    let id = self.symbol_for(first.name);
                    self.symbols[id].is_foreseen = true;
                }
                problem.help("if it is a label, it needs a colon").fix(Span::new(first.span.end, first.span.end), ":")
            }
            None if is_before_value => problem.help(format!("a variable is defined with DB or DW: `{word} dw 5`")),
            None => problem,
        }
    }
}
