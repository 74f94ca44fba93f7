//! Slips that make a line start with an unknown word: another assembler's spelling, a lost space, a lost DB.

use super::{Directive, Head, Role};
use crate::diagnostic::{Problem, codes};
use crate::dialect::common::nearest;
use crate::dialect::masm::Reader;
use crate::dialect::masm::symbols::Class;
use crate::lex::{Kind, Token};
use crate::source::Span;
use crate::x86::{Mnemonic, Register};

/// Words of other assemblers, and what to write here.
const OTHER_DIALECTS: [(&str, &str); 7] = [
    ("times", "`times` is NASM's; here data is repeated with DUP, as in `db 10 dup (0)`"),
    ("resb resw resd resq", "that is NASM's way to reserve room; here it is `db 10 dup (?)`"),
    ("section bits use16 cpu", "that is a directive of NASM; `--dialect nasm` reads such source"),
    ("define assign", "`%define` is NASM's; here a constant is `name equ 5`"),
    ("endmacro", "`%endmacro` is NASM's; here a macro ends with ENDM"),
    ("incbin", "`incbin` is NASM's; here the bytes must be written out with DB"),
    ("print printn putc gotoxy", "that is a macro of emu8086, which needs `include emu8086.inc`"),
];

impl Reader<'_> {
    /// The error for a line that starts with the unknown word `first`, if it is one of these slips.
    #[cold]
    pub fn known_slip(&self, problem: &Problem, first: Token, rest: &[Token]) -> Option<Problem> {
        let second = rest.first().filter(|second| second.kind == Kind::Word);
        if second.is_some_and(|&second| matches!(self.head(second), Head::Mnemonic(_) | Head::Prefix(_))) {
            return None;
        }
        let advice = |token: &Token| {
            let word = self.sources.quote(token.span).to_ascii_lowercase();
            OTHER_DIALECTS
                .iter()
                .find(|(words, _)| words.split(' ').any(|known| known == word))
                .map(|&(_, advice)| advice)
        };
        let unknown = |at: Span| {
            let message = format!("`{}` is no instruction, directive or macro", self.sources.quote(at));
            codes::UNKNOWN_INSTRUCTION.at(at, message)
        };
        if let Some((token, advice)) =
            [Some(&first), second].into_iter().flatten().find_map(|token| Some((token, advice(token)?)))
        {
            return Some(unknown(token.span).help(advice));
        }
        let (word, problem) = (self.sources.quote(first.span), problem.clone());
        match rest {
            [second, value, ..] if self.resembles_db(*second) && matches!(value.kind, Kind::Number | Kind::String) => {
                Some(unknown(second.span).help("data is defined with DB for bytes, DW for words or DD for doublewords"))
            }
            [text, ..] if text.kind == Kind::String => {
                Some(problem.help(format!("if it is a variable, it needs DB: `{word} db ...`")))
            }
            [joint, other, third, ..]
                if joint.kind == Kind::Minus && other.kind == Kind::Word && self.ends_name(*third) =>
            {
                Some(problem.help("a name cannot have a `-` in it").fix(joint.span, "_"))
            }
            [other, third, ..] if other.kind == Kind::Word && self.ends_name(*third) && !self.is_ideal() => {
                let gap = Span::new(first.span.end, other.span.start);
                Some(problem.help("a name cannot have a space in it").fix(gap, "_"))
            }
            [second, ..] if let Some(directive) = self.misspelt_directive(first, *second) => {
                Some(unknown(second.span).help(format!("did you mean `{directive}`?")).fix(second.span, directive))
            }
            [end] if self.sources.text(end.span).eq_ignore_ascii_case(b"end") && self.is_open_procedure(first) => {
                Some(problem.help("a procedure ends with ENDP, and the program with END").fix(end.span, "endp"))
            }
            [end] if self.sources.text(end.span).eq_ignore_ascii_case(b"end") => {
                let fix = format!("{} {word}", self.sources.quote(end.span));
                Some(
                    problem
                        .help("END comes before the label at which the program starts")
                        .fix(first.span.to(end.span), fix),
                )
            }
            _ => {
                let (mnemonic, operand) = word.split_at_checked(lost_space(&word).or(self.after_end(&word))?)?;
                let problem = problem.help(format!("a space must stand between `{mnemonic}` and its operand"));
                Some(problem.fix(first.span, format!("{mnemonic} {operand}")))
            }
        }
    }

    /// Whether only a name can stand before this token.
    fn ends_name(&self, token: Token) -> bool {
        token.kind == Kind::Colon
            || matches!(self.head(token), Head::Directive(Directive::Data(_) | Directive::Equ | Directive::Proc))
    }

    /// `main prog`: the first word is a name, and the slip is in the second.
    fn misspelt_directive(&self, first: Token, second: Token) -> Option<&'static str> {
        let is_unknown =
            second.kind == Kind::Word && self.head(second) == Head::None && self.role(second) == Role::None;
        let is_misspelt = nearest(&self.sources.quote(first.span), Mnemonic::all_names()).is_some();
        nearest(&self.sources.quote(second.span), ["proc", "endp", "segment", "macro", "equ"])
            .filter(|_| is_unknown && !is_misspelt)
    }

    /// Where the label starts in `endmain`.
    fn after_end(&self, word: &str) -> Option<usize> {
        let (end, label) = word.split_at_checked(3)?;
        let label = self.symbols.global(self.key(self.names.find(label.as_bytes())?))?;
        (end.eq_ignore_ascii_case("end") && label.class == Class::Procedure).then_some(end.len())
    }

    fn resembles_db(&self, token: Token) -> bool {
        matches!(self.sources.text(token.span), [b'd' | b'D', _] | [b'd' | b'D', _, _])
            && self.role(token) == Role::None
    }
}

/// Where the operand starts in `int21h` or `pushax`.
fn lost_space(word: &str) -> Option<usize> {
    let word = word.to_ascii_lowercase();
    (2..word.len().min(6)).find(|&at| {
        let (mnemonic, operand) = word.as_bytes().split_at(at);
        match Mnemonic::from_name(mnemonic) {
            Some(Mnemonic::Int) => operand[0].is_ascii_digit() && operand.ends_with(b"h"),
            Some(_) => Register::from_name(operand).is_some(),
            None => false,
        }
    })
}
