//! Two values side by side. A comma may be missing, but as often a space is too many, or a word is misspelt.

use super::{Expr, Modes, NodeId, Role, Terminal};
use crate::diagnostic::{Problem, codes};
use crate::dialect::common::nearest;
use crate::dialect::masm::Reader;
use crate::source::Span;
use crate::x86::Mnemonic;

const OPERATORS: [&str; 7] = ["offset", "length", "size", "type", "seg", "byte ptr", "word ptr"];

impl Reader<'_> {
    /// `leaf` is followed at once by the start of another value, at `second`.
    pub(super) fn side_by_side(&self, leaf: NodeId, first: Span, (next, second): (Terminal, Span)) -> Problem {
        let (word, text) = (self.sources.quote(first), self.sources.quote(second));
        let (gap, expr) = (Span::new(first.end, second.start.max(first.end)), self.tree.expr(leaf));
        let known = self.names.find(word.as_bytes()).map(|name| self.names.keyword(name));
        let is_unknown = |leaf| matches!(self.tree.expr(leaf), Expr::Symbol(id) if !self.symbols[id].is_defined());
        let is_before_unknown = matches!(next, Terminal::Leaf(leaf) if is_unknown(leaf));
        let is_suffix = text.eq_ignore_ascii_case("h") || text.eq_ignore_ascii_case("b");
        let misspelt = |at: Span, meant: &str| {
            let problem = codes::SYNTAX.at(at, format!("`{}` is no operator", self.sources.quote(at)));
            problem.help(format!("did you mean `{meant}`?")).fix(at, meant)
        };
        match expr {
            Expr::Type(_) => {
                codes::SYNTAX.at(first, format!("`{word}` needs PTR after it")).fix(first, format!("{word} ptr"))
            }
            _ if known.is_some_and(|known| matches!(known.role(Modes::MASM), Role::Unary(_))) => {
                self.word_out_of_place(first)
            }
            Expr::Number(_) if is_suffix && is_before_unknown => {
                codes::SYNTAX.at(second, format!("no space can stand between a number and its `{text}`")).fix(gap, "")
            }
            Expr::Symbol(_) if word == "@" => codes::SYNTAX.at(first, "no space can stand after `@`").fix(gap, ""),
            Expr::String if gap.is_empty() && is_suffix && is_before_unknown => {
                codes::SYNTAX.at(second, format!("a character in quotes takes no `{text}`")).fix(second, "")
            }
            Expr::String if gap.is_empty() && is_before_unknown => {
                let quote = Span::new(first.end - 1, first.end);
                let problem = codes::SYNTAX.at(quote, "this quote ends the string");
                problem.help("a quote within a string is written twice").fix(gap, self.sources.quote(quote))
            }
            _ if Mnemonic::from_name(text.to_ascii_lowercase().as_bytes()).is_some() => {
                codes::SYNTAX.at(second, format!("`{text}` is an instruction, and needs a line of its own"))
            }
            _ if is_before_unknown && nearest(&text, ["dup"]).is_some() => misspelt(second, "dup"),
            _ if is_unknown(leaf)
                && let Some(operator) = nearest(&word, OPERATORS) =>
            {
                misspelt(first, operator)
            }
            _ => self.missing_comma(first, second, is_unknown(leaf), is_before_unknown),
        }
    }

    /// A comma is offered only where the statement has room for one more operand.
    fn missing_comma(&self, first: Span, second: Span, is_after_unknown: bool, is_before_unknown: bool) -> Problem {
        let text = self.sources.quote(second);
        let problem = codes::SYNTAX.at(second, format!("a comma or an operator is missing before `{text}`"));
        let start = self.terminals.first().map_or(first, |&(start, _, end)| Span::new(start, end));
        let opening = String::from_utf8_lossy(self.text_before(start)).to_ascii_lowercase();
        let words: Vec<&str> = opening.split_ascii_whitespace().collect();
        let is_data = matches!(words.last(), Some(&("db" | "dw" | "dd" | "dq" | "dt")));
        let has_comma = self.terminals.iter().any(|&(_, terminal, _)| terminal == Terminal::Comma);
        let has_comma_before =
            self.terminals.iter().any(|&(start, terminal, _)| terminal == Terminal::Comma && start < first.start);
        if is_data && words.len() == 1 && start == first && is_after_unknown {
            problem.help(format!("a variable's name comes first: `{} {} ...`", self.sources.quote(first), words[0]))
        } else if is_data && is_after_unknown && is_before_unknown {
            problem.help("text must stand between quotes")
        } else if is_before_unknown && (has_comma_before || is_data) {
            problem.help("if the rest of the line is a comment, it needs a `;` before it")
        } else if (is_data || !has_comma) && !opening.contains('=') {
            problem.fix(Span::new(first.end, first.end), ",")
        } else {
            problem
        }
    }
}
