//! Saying why operands do not parse, in terms of the likely mistake and never of the grammar.

use std::convert::Infallible;

use lalrpop_util::ParseError;

use super::{Terminal, Unary};
use crate::diagnostic::{Problem, codes};
use crate::dialect::masm::Reader;
use crate::source::{Span, stray_character};
use crate::x86::Register;

impl Reader<'_> {
    #[cold]
    pub(super) fn syntax_error(&self, error: ParseError<u32, Terminal, Infallible>) -> Problem {
        let position = match error {
            ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => {
                self.terminals.iter().position(|&terminal| terminal == token)
            }
            _ => None,
        };
        let position = position.unwrap_or(self.terminals.len());
        let at =
            |index: usize| self.terminals.get(index).map(|&(start, terminal, end)| (terminal, Span::new(start, end)));
        let stray = (position..self.terminals.len()).filter_map(at).find(|&(terminal, span)| {
            terminal == Terminal::Other && !self.sources.text(span).iter().all(u8::is_ascii_graphic)
        });
        match (stray, position.checked_sub(1).and_then(at), at(position)) {
            (Some((_, span)), ..) => stray_character(self.sources, span),
            (_, Some((Terminal::Dup, dup)), next) => {
                let problem = codes::SYNTAX.at(dup, "what DUP repeats must stand in parentheses");
                match next.filter(|_| position + 1 == self.terminals.len()) {
                    Some((_, item)) => problem.fix(item, format!("({})", self.sources.quote(item))),
                    None => problem.help("for example, `10 dup (0)`"),
                }
            }
            (_, before, Some(next)) => self.unexpected(before, next),
            (_, Some(last), None) => self.unfinished(last),
            (_, None, None) => codes::SYNTAX.at(self.line, "an operand is missing"),
        }
    }

    fn unexpected(&self, before: Option<(Terminal, Span)>, (terminal, span): (Terminal, Span)) -> Problem {
        let text = self.sources.quote(span);
        let starts_operand = matches!(terminal, Terminal::Leaf(_) | Terminal::Prefix(_) | Terminal::Cast(_));
        match before {
            Some((Terminal::Leaf(leaf), first)) if starts_operand => self.side_by_side(leaf, first, (terminal, span)),
            Some((Terminal::Prefix(_) | Terminal::LoosePrefix(_), operator)) if !starts_operand => {
                self.lone_operator(operator)
            }
            Some((Terminal::Sign(_) | Terminal::Times(_) | Terminal::Comparison(_), _))
                if matches!(terminal, Terminal::Not | Terminal::Prefix(_)) =>
            {
                codes::SYNTAX.at(span, format!("`{text}` and its operand need parentheses here"))
            }
            None if text == ">" => codes::SYNTAX
                .at(span, "a `>` before a label is A86's way to say that it lies ahead")
                .help("here no mark is needed")
                .fix(span, ""),
            _ if matches!(terminal, Terminal::Close | Terminal::CloseBracket | Terminal::CloseList) => match before {
                Some((last, _)) if last.ends_operand() => {
                    codes::SYNTAX.at(span, format!("this `{text}` closes nothing"))
                }
                _ => codes::SYNTAX.at(span, format!("a value is missing before this `{text}`")),
            },
            _ if terminal == Terminal::Dup => {
                codes::SYNTAX.at(span, "DUP needs a count before it").help("for example, `10 dup (0)`")
            }
            _ if text.starts_with(|first: char| first.is_ascii_alphabetic()) && !starts_operand => {
                self.lone_operator(span)
            }
            _ => {
                let problem = codes::SYNTAX.at(span, format!("`{text}` cannot stand here"));
                let after = self.sources.text(Span::new(span.end, self.line.end.max(span.end)));
                let word = after.split(|byte| !byte.is_ascii_alphabetic()).next().unwrap_or_default();
                match &*text {
                    "%" if Register::from_name(word).is_some() => problem.help(
                        "that is the GNU assembler's way; here the destination comes first, with no marks: `mov ax, 5`",
                    ),
                    "=" | "!" => problem
                        .help("the assembler compares constants with EQ, NE, LT, LE, GT and GE")
                        .help("to compare while the program runs, use CMP and then a jump such as JE"),
                    "&" | "|" | "^" | "~" | "%" | "<" | ">" => {
                        problem.help("operators are words in this dialect: AND, OR, XOR, NOT, MOD, SHL, SHR, LT, GT")
                    }
                    "#" => problem.help("a number needs no `#`, and a comment starts with `;`"),
                    "/" => problem.help("a comment starts with `;`"),
                    "`" => problem.help("a string stands between ' or \" quotes"),
                    _ => problem,
                }
            }
        }
    }

    fn unfinished(&self, (last, span): (Terminal, Span)) -> Problem {
        let mut open = Vec::new();
        for &(start, terminal, end) in &self.terminals {
            match terminal {
                Terminal::Open => open.push((Span::new(start, end), ")")),
                Terminal::OpenBracket => open.push((Span::new(start, end), "]")),
                Terminal::OpenList => open.push((Span::new(start, end), ">")),
                Terminal::Close | Terminal::CloseBracket | Terminal::CloseList => drop(open.pop()),
                _ => {}
            }
        }
        match (open.pop(), last) {
            (Some((opening, closing)), _) if last.ends_operand() => codes::SYNTAX
                .at(opening, format!("this `{}` is never closed", self.sources.quote(opening)))
                .fix(Span::new(span.end, span.end), closing),
            (_, Terminal::Prefix(Unary::Offset | Unary::Seg) | Terminal::Ptr)
            | (_, Terminal::Sign(_) | Terminal::Colon) => {
                codes::SYNTAX.at(span, format!("a value should follow `{}`", self.sources.quote(span)))
            }
            _ => self.lone_operator(span),
        }
    }

    fn lone_operator(&self, span: Span) -> Problem {
        let text = self.sources.quote(span);
        let problem = codes::SYNTAX.at(span, format!("`{text}` is an operator, and it lacks an operand here"));
        if text.len() > 1 { problem.help("if it is meant as a name, it has not been defined") } else { problem }
    }

    pub(super) fn word_out_of_place(&self, span: Span) -> Problem {
        let word = self.sources.quote(span);
        match self.names.find(word.as_bytes()).and_then(|name| self.symbols.global(self.key(name))) {
            Some(symbol) if symbol.is_defined() => codes::RESERVED_WORD
                .at(span, format!("`{word}` is no longer an operator"))
                .label(symbol.defined_at, "the program takes it for a name here"),
            _ => {
                codes::SYNTAX.at(span, format!("`{word}` is an operator of MASM 6")).help("build with `--dialect masm`")
            }
        }
    }

    #[cold]
    pub(super) fn one_value_only(&self, second: Span) -> Problem {
        codes::SYNTAX.at(second, "only one value can stand here")
    }
}
