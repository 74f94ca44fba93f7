//! The errors for names that have no value.

use crate::diagnostic::{Problem, codes};
use crate::dialect::common::{nearest, undefined_symbol};
use crate::dialect::masm::Reader;
use crate::dialect::masm::symbols::{Class, Scope, Symbol, SymbolId};
use crate::dialect::masm::syntax::Head;
use crate::source::Span;
use crate::x86::Register;

impl Reader<'_> {
    #[cold]
    pub fn undefined(&self, id: SymbolId, at: Span) -> Problem {
        let (wanted, text) = (&self.symbols[id], self.sources.quote(at));
        if self.names.text(wanted.name) == b"@@" {
            return codes::UNDEFINED_SYMBOL.at(at, format!("there is no `@@:` label for `{text}` to mean"));
        }
        if text.eq_ignore_ascii_case("@data") {
            let problem = codes::UNDEFINED_SYMBOL.at(at, "`@data` exists only after .MODEL");
            return problem.help("with SEGMENT and ENDS, use the data segment's own name");
        }
        if let Some(problem) = self.misnamed(&text, at) {
            return problem;
        }
        let kind = match self.names.keyword(wanted.name).head(self.context.syntax) {
            Head::None => None,
            Head::Directive(_) => Some("a directive"),
            Head::Mnemonic(_) | Head::Prefix(_) => Some("an instruction"),
        };
        if let Some(kind) = kind {
            let problem =
                codes::UNDEFINED_SYMBOL.at(at, format!("`{text}` is a reserved word, and is not defined as a name"));
            return problem.help(format!(
                "a line that starts with it is read as {kind}: choose another name, such as `my_{text}`"
            ));
        }
        let is_hidden = |other: &&Symbol| other.name == wanted.name && other.is_defined();
        let hidden = self.symbols.iter().find(is_hidden).map(|other| {
            let advice = match other.class {
                Class::Field => "a field is reached through its structure, after a dot",
                Class::OnStack => "an argument or a local variable belongs to its procedure",
                _ if text.starts_with("@@") => {
                    "a local name lives in its procedure, or else until the next ordinary label"
                }
                _ => "a label is private to its procedure, unless it is written with two colons",
            };
            (other.defined_at, advice.to_owned())
        });
        let is_visible = |other: &&Symbol| {
            other.is_defined() && !other.is_predefined && (other.scope == Scope::GLOBAL || other.scope == wanted.scope)
        };
        let visible = self.symbols.iter().filter(is_visible).map(|other| self.sources.quote(other.defined_at));
        let problem = undefined_symbol(&text, at, hidden, visible);
        match nearest(&text, Register::ALL.iter().map(|register| register.name())) {
            Some(register) if problem.help.is_empty() && text.len() <= 3 && register.len() == 2 => {
                problem.help(format!("did you mean the register `{register}`?"))
            }
            _ if problem.help.is_empty() && self.may_be_text(&text, at) => {
                problem.help(format!("if it is meant as text, it needs quotes: `'{text}'`"))
            }
            _ => problem,
        }
    }

    /// A name that the program cannot be expected to define.
    fn misnamed(&self, text: &str, at: Span) -> Option<Problem> {
        let problem = |message: &str| codes::UNDEFINED_SYMBOL.at(at, message);
        let has_data =
            self.names.find(b"@data").and_then(|name| self.symbols.global(name)).is_some_and(Symbol::is_defined);
        Some(match text.to_ascii_lowercase().as_str() {
            "ip" => problem("no instruction can name IP").help("JMP, CALL and RET change it"),
            "flags" => {
                problem("no instruction can name the flags").help("PUSHF and POPF copy them by way of the stack")
            }
            "_data" if has_data => problem("the program has no data segment").help("put `.data` above its variables"),
            _ if has_data && nearest(text, ["@data"]).is_some() && (text.starts_with('@') || text.len() == 4) => {
                problem(&format!("`{text}` is not defined")).help("did you mean `@data`?").fix(at, "@data")
            }
            _ => return None,
        })
    }

    /// `cmp al, A`, or `db Hello`.
    fn may_be_text(&self, text: &str, at: Span) -> bool {
        let region = self.sources.region(at).0;
        let before = self.sources.text(Span::new(at.start.saturating_sub(16).max(region.start), at.start));
        let before = before.trim_ascii_end().to_ascii_lowercase();
        let is_indexed = self.sources.text(Span::new(at.end, region.end.max(at.end))).starts_with(b"[");
        !is_indexed && (before.ends_with(b"db") || text.len() == 1 && before.ends_with(b"l,"))
    }

    #[cold]
    pub(super) fn not_a_number(&self, id: SymbolId, at: Span) -> Problem {
        let (symbol, text) = (&self.symbols[id], self.sources.quote(at));
        let problem = match symbol.class {
            Class::Macro => codes::BAD_EXPRESSION.at(at, format!("`{text}` is a macro, and has no value or address")),
            _ => codes::BAD_EXPRESSION.at(at, format!("`{text}` is text, and cannot be replaced here")),
        };
        let problem = problem.label(symbol.defined_at, "defined here");
        if symbol.class == Class::Macro {
            problem.help("a macro is used by writing its name, with no CALL")
        } else {
            problem
        }
    }
}
