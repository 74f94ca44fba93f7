//! From the place where the parser stopped to the likely cause, and to what keeps it from causing more errors.

use std::rc::Rc;

use super::macros::Definition;
use super::reader::Reader;
use super::symbols::Meaning;
use super::term::Term;
use super::terminals::Terminal;
use super::tree::Named;
use super::words::{COMMON_DIRECTIVES, Directive, Word};
use crate::diagnostic::{Problem, codes};
use crate::dialect::common::{Standing, Stop, Typed, nearest};
use crate::lex::{Kind, Spelling, Token, span_of, unquote};
use crate::source::{Span, stray_character};
use crate::x86::Mnemonic;

/// Words of other assemblers, and what A86 has in their place.
const FOREIGN_WORDS: [(&[&str], &str); 8] = [
    (&["times", "resb", "resw", "resd"], "that is NASM's; A86 repeats data with DUP, as in `DB 10 DUP 0`"),
    (&["align"], "A86 aligns with EVEN, as in `EVEN 16`"),
    (&["ifdef", "ifndef", "ife", "ifb", "ifnb", "ifidn", "ifdif"], "A86 tests with `#IF`, `#ELSE` and `#ENDIF`"),
    (&["local"], "A86 has local names instead: a letter and digits, such as `M1`, can be defined again and again"),
    (&["exitm", "irp", "irpc"], "A86's macros leave with #EX, and loop with #RX1L and #CX1"),
    (&["bits", "section", "cpu", "global"], "that is NASM's; `--dialect nasm` reads such source"),
    (
        &["ideal", "model", "dataseg", "codeseg", "jumps", "locals", "dosseg"],
        "that is TASM's; `--dialect tasm` reads such source",
    ),
    (&["extern"], "all the files on the command line are one program, and share their names"),
];

/// A86 knows these, for NEC's V20 and IIT's coprocessor.
const OTHER_CHIPS: [&str; 16] = [
    "add4s", "sub4s", "cmp4s", "rol4", "ror4", "setbit", "clrbit", "notbit", "testbit", "lodbits", "stobits", "call80",
    "repc", "repnc", "fbank", "f4x4",
];
/// How the names begin of what A386 has for the processors after the Pentium.
const LATER_CHIPS: [&str; 7] = ["cmov", "fcmov", "fcomi", "fucomi", "emms", "femms", "prefetch"];

impl Reader<'_> {
    #[cold]
    pub fn mistake(&mut self, stop: Stop) -> Problem {
        let tokens = std::mem::take(&mut self.tokens);
        let is_value = matches!(self.terminals.first(), Some((_, Terminal::Value, _)));
        let start = self.tree.openings.last().map_or(0, |(_, span)| span.end);
        let statement = &tokens[tokens.partition_point(|token| token.span.start < start)..];
        let line = span_of(&tokens).unwrap_or(self.statement);
        let problem = match stop {
            Stop::Fault(problem) => problem,
            Stop::At(span) => self.cause(statement, Some(span), is_value, line),
            Stop::End => self.cause(statement, None, is_value, line),
        };
        if !is_value {
            self.salvage(statement);
        }
        problem
    }

    pub fn typed(&self, at: Span) -> Typed<'_> {
        Typed::around(self.sources, at, Spelling::default(), |word| match self.names.find(word) {
            Some(name) if self.reserved(name) != Word::Name => Standing::Reserved,
            Some(name) if self.meaning(name).is_some() => Standing::Defined,
            _ => Standing::Unknown,
        })
    }

    /// A86 adds values that stand side by side, so a lost comma shows only when they cannot be added.
    #[cold]
    pub fn side_by_side(&self, left: Span, right: Span, problem: Problem) -> Problem {
        let gap = Span::new(left.end, right.start.max(left.end));
        if gap.is_empty() || !self.sources.text(gap).trim_ascii().is_empty() || problem.code != &codes::BAD_EXPRESSION {
            return problem;
        }
        let typed = self.typed(right);
        typed.slip_in_operands().unwrap_or_else(|| {
            let message = format!("a comma or an operator is missing before `{}`", self.sources.quote(right));
            let problem = codes::SYNTAX.at(right, message);
            if typed.has_room_for_operand() { problem.fix(Span::new(left.end, left.end), ",") } else { problem }
        })
    }

    fn cause(&mut self, statement: &[Token], stop: Option<Span>, is_value: bool, line: Span) -> Problem {
        if let Some(stray) = statement.iter().find(|token| token.kind == Kind::Stray) {
            return stray_character(self.sources, stray.span);
        }
        let at = stop.map_or(statement.len(), |span| statement.partition_point(|token| token.span.end <= span.start));
        if is_value {
            return self.bad_operand(statement, at, line);
        }
        let opening = self.typed(line).slip_in_opening(&["org"]).or_else(|| self.bad_opening(statement, at));
        opening.or_else(|| self.typed(line).slip_in_operands()).unwrap_or_else(|| self.bad_operand(statement, at, line))
    }

    /// A fault in the first word or two of a statement. `at` is the token at which the parser stopped.
    fn bad_opening(&mut self, statement: &[Token], at: usize) -> Option<Problem> {
        let (first, second) = (statement.first()?, statement.get(1));
        let is_defined_here = second.is_some_and(|second| self.is_definer(second));
        let text = self.sources.quote(first.span).into_owned();
        Some(match self.word(first) {
            Some(Word::Name) if is_defined_here => return None,
            Some(Word::Name) => self.unknown_instruction(first, statement),
            Some(Word::Section(_))
                if second.and_then(|next| self.word(next)) == Some(Word::Directive(Directive::Segment)) =>
            {
                return None;
            }
            Some(_) if is_defined_here => self.reserved_word(first),
            Some(Word::Directive(Directive::If)) => codes::SYNTAX
                .at(
                    second.map_or(first.span, |condition| condition.span),
                    "IF needs the condition of a jump, such as Z or NC",
                )
                .help("`IF Z INC AX` tests the flags when the program runs; `#IF` tests a value while it is assembled"),
            Some(Word::Section(_)) => {
                codes::SYNTAX.at(first.span, format!("`{text}` names a segment, and SEGMENT or ENDS must follow it"))
            }
            Some(word) if word.defines() && at == 0 => {
                let problem = codes::SYNTAX.at(first.span, format!("`{text}` needs a name before it"));
                if self.tree.openings.is_empty() {
                    problem
                } else {
                    problem.help("a name that is defined so has no colon")
                }
            }
            _ if at != 0 => return None,
            // The parser took the first word for a prefix.
            None if first.kind == Kind::Colon && !self.tree.openings.is_empty() => {
                codes::SYNTAX.at(first.span, "a label is a name that is not reserved, and one colon")
            }
            _ if text.eq_ignore_ascii_case("else") || text.eq_ignore_ascii_case("elseif") => {
                let problem = codes::SYNTAX.at(first.span, "conditional assembly is written with `#` in A86");
                problem.help("write `#IF`, `#ELSEIF`, `#ELSE` and `#ENDIF`")
            }
            _ => codes::SYNTAX
                .at(first.span, format!("a statement cannot start with `{text}`"))
                .help("it starts with an instruction, a directive or a name; a comment starts with `;`"),
        })
    }

    fn reserved_word(&mut self, token: &Token) -> Problem {
        self.lessons.note_misnamed(self.names.folded(token.name), token.span);
        let what = match self.word(token) {
            Some(Word::Register(_)) => "a register",
            Some(Word::Mnemonic(_) | Word::Prefix(_)) => "an instruction",
            Some(Word::Mark(_)) if token.span.len() == 1 => "a size letter, as in `W[BX]`",
            Some(Word::Operator(_) | Word::Mark(_)) => "an operator",
            _ => "a reserved word",
        };
        let text = self.sources.quote(token.span);
        let problem = codes::RESERVED_WORD.at(token.span, format!("`{text}` cannot be a name: to A86 it is {what}"));
        problem.help(format!("choose another, such as `_{text}`"))
    }

    fn unknown_instruction(&mut self, first: &Token, statement: &[Token]) -> Problem {
        if let Some(token) = statement.iter().take(2).find(|token| self.is_a386_statement(token, *token == first)) {
            self.lessons.note_a386(token.span);
        }
        let (text, second) = (self.sources.quote(first.span), statement.get(1));
        let lower = text.to_ascii_lowercase();
        let is_vector = |token: &Token| {
            matches!(
                self.names.text(self.names.folded(token.name)),
                [b'm', b'm', b'0'..=b'7'] | [b'x', b'm', b'm', b'0'..=b'7']
            )
        };
        if OTHER_CHIPS.contains(&&lower[..])
            || LATER_CHIPS.iter().any(|start| lower.starts_with(start))
            || statement[1..].iter().any(is_vector)
        {
            return codes::UNSUPPORTED.at(first.span, format!("`{text}` is for a processor that ea86 does not cover"));
        }
        let problem = codes::UNKNOWN_INSTRUCTION
            .at(first.span, format!("`{text}` is not an instruction, a directive or a macro"));
        let is_foreign = |words: &[&str], token: &Token| {
            words.iter().any(|word| word.eq_ignore_ascii_case(&self.sources.quote(token.span)))
        };
        if let Some((_, help)) =
            FOREIGN_WORDS.iter().find(|(words, _)| statement.iter().take(2).any(|token| is_foreign(words, token)))
        {
            return problem.help(*help);
        }
        let is_structure =
            |token: &Token| self.value_of(token.name).is_some_and(|term| term.kind == super::term::Kind::Structure);
        if let Some(structure) = statement.iter().take(2).find(|token| is_structure(token)) {
            let name = self.sources.quote(structure.span);
            return problem.help(format!("A86 has no instances of a structure: keep room with `DB TYPE {name} DUP ?`"));
        }
        if !second.is_some_and(|second| self.starts_statement(second)) {
            let macros = self.defined_names(|meaning| !matches!(meaning, Meaning::Value(_)));
            if let Some(near) =
                nearest(&text, macros.chain(Mnemonic::all_names().chain(COMMON_DIRECTIVES).map(|word| word.into())))
            {
                let near = if text.bytes().any(|byte| byte.is_ascii_lowercase()) {
                    near.into_owned()
                } else {
                    near.to_uppercase()
                };
                return problem.help(format!("did you mean `{near}`?")).fix(first.span, near);
            }
        }
        if second.is_none_or(|second| self.starts_statement(second)) {
            return problem.help("a label ends with a colon").fix(first.span, format!("{text}:"));
        }
        problem
    }

    fn starts_statement(&self, token: &Token) -> bool {
        matches!(self.word(token), Some(Word::Mnemonic(_) | Word::Prefix(_) | Word::Directive(Directive::If)))
    }

    fn is_a386_statement(&self, token: &Token, is_first: bool) -> bool {
        let keyword = self.names.keyword(token.name);
        let fits = match keyword.word.in_statement() {
            Terminal::Misplaced => false,
            terminal => is_first || matches!(terminal, Terminal::Data(_)),
        };
        keyword.is_a386 && fits && self.meaning(token.name).is_none()
    }

    fn bad_operand(&self, statement: &[Token], at: usize, line: Span) -> Problem {
        let before = &statement[..at.min(statement.len())];
        let unclosed = unclosed_bracket(before);
        let Some(token) = statement.get(at) else {
            let (span, text) = match unclosed {
                Some(open) => (open.span, "this `{}` is never closed"),
                None => (before.last().map_or(line, |last| last.span), "something must follow `{}`"),
            };
            return codes::SYNTAX.at(span, text.replace("{}", &self.sources.quote(span)));
        };
        let text = self.sources.quote(token.span);
        let problem = |message: String| codes::SYNTAX.at(token.span, message);
        let operator = |word: &str| problem(format!("A86 has no `{text}` operator")).help(format!("write {word}"));
        match (token.kind, unclosed) {
            (Kind::String, _) if !unquote(self.sources.text(token.span)).1 => {
                problem("this string has no closing quote".into())
            }
            (Kind::Close | Kind::CloseBracket | Kind::Comma, Some(open)) if !closes(token, open) => {
                codes::SYNTAX.at(open.span, format!("this `{}` is never closed", self.sources.quote(open.span)))
            }
            (Kind::Close | Kind::CloseBracket, None) => problem(format!("this `{text}` closes nothing")),
            (Kind::Comma | Kind::Close | Kind::CloseBracket, _) => {
                problem(format!("an operand is missing before this `{text}`"))
            }
            (Kind::Ampersand, _) => operator("AND"),
            (Kind::Bar, _) => operator("OR"),
            (Kind::Caret, _) => operator("XOR"),
            (Kind::Tilde, _) => operator("NOT"),
            (Kind::Percent, _) => operator("MOD"),
            (Kind::Less, _) => operator("SHL for a shift, and LT for \"less than\"; text does not go in `<` and `>`"),
            _ if before.last().is_some_and(|last| last.kind == Kind::Greater) => {
                let problem = codes::SYNTAX.at(before[at - 1].span, "`>` goes only before a local name, as in `>L1`");
                problem.help("write SHR for a shift, and GT for \"greater than\"")
            }
            (Kind::Hash, _) => problem("`#` has no meaning here".into()).help("a constant needs no mark before it"),
            (Kind::Word, _) if self.word(token) == Some(Word::Directive(Directive::Dup)) => {
                problem("DUP belongs in data, after a count".into()).help("as in `DB 10 DUP 0`")
            }
            (Kind::Word, _) if self.word(token).is_some_and(|word| word.in_operand() != Terminal::Misplaced) => {
                problem(format!("`{text}` cannot stand here"))
            }
            (Kind::Word, _) if self.starts_statement(token) => {
                let problem = codes::RESERVED_WORD
                    .at(token.span, format!("`{text}` is an instruction, and cannot be an operand"));
                problem.help("each instruction has a line of its own, and no name may be spelt like one")
            }
            _ => problem(format!("`{text}` cannot stand here")),
        }
    }

    /// Does as much of a faulty statement as keeps the lines that depend on it from failing too.
    fn salvage(&mut self, statement: &[Token]) {
        let Some(first) = statement.first() else { return };
        let second = statement.get(1);
        let is_macro = |token: &Token| self.word(token) == Some(Word::Directive(Directive::Macro));
        let named = Named { name: first.name, span: first.span };
        if statement.iter().take(2).any(is_macro) {
            let rest = Span::new(first.span.start, statement[statement.len() - 1].span.end);
            // `MACRO name`, the wrong way round.
            if let (true, Some(&Token { name, span, kind: Kind::Word })) = (is_macro(first), second) {
                let outcome = self.define(Named { name, span }, Meaning::Macro(Rc::from([])));
                self.report(outcome);
            }
            self.definition = Some(Definition::new(None, rest));
            self.definition_line(rest);
        } else if self.word(first) == Some(Word::Name)
            && self.meaning(first.name).is_none()
            && second.is_none_or(|second| {
                self.is_definer(second) || self.starts_statement(second) || self.word(second) == Some(Word::Name)
            })
        {
            let outcome = self.define(named, Meaning::Value(Term::BROKEN));
            self.report(outcome);
        }
    }
}

fn unclosed_bracket(tokens: &[Token]) -> Option<&Token> {
    let mut open = Vec::new();
    for token in tokens {
        match token.kind {
            Kind::Open | Kind::OpenBracket => open.push(token),
            Kind::Close | Kind::CloseBracket => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}

fn closes(close: &Token, open: &Token) -> bool {
    matches!((open.kind, close.kind), (Kind::Open, Kind::Close) | (Kind::OpenBracket, Kind::CloseBracket))
}
