//! TASM's `CALL p, a, b`, which pushes its own arguments.

use super::frame::hex;
use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, TermKind};
use crate::dialect::masm::listing::Role;
use crate::dialect::masm::syntax::{Cursor, Language};
use crate::lex::{Kind, Token, span_of};

impl Reader<'_> {
    #[inline]
    pub(super) fn has_call_arguments(&self, tokens: &[Token]) -> bool {
        tokens.len() > 1
            && self.profile.has_extended_push
            && (tokens.iter().any(|token| token.kind == Kind::Comma) || self.language_after_target(tokens).is_some())
    }

    fn language_after_target(&self, tokens: &[Token]) -> Option<(usize, Language)> {
        tokens.windows(2).enumerate().find_map(|(index, pair)| {
            let ends_target = match pair[0].kind {
                Kind::Word => self.role(pair[0]) == crate::dialect::masm::syntax::Role::None || pair[0].span.len() <= 2,
                kind => matches!(kind, Kind::CloseBracket | Kind::Close | Kind::DotWord),
            };
            Some((index + 1, Language::named(self.lower(pair[1])).filter(|_| ends_target)?))
        })
    }

    pub(super) fn call_with_arguments(&mut self, mut cursor: Cursor) -> Result<()> {
        let heading = Cursor { ..cursor }.take_until(&[Kind::Comma]);
        let (length, named) =
            self.language_after_target(heading).map_or((heading.len(), None), |(at, it)| (at, Some(it)));
        let target = span_of(cursor.take(length)).ok_or_else(|| self.expected(&cursor, "a procedure"))?;
        cursor.take(usize::from(named.is_some()));
        cursor.eat(Kind::Comma);
        let (language, mut arguments) = (named.unwrap_or(self.segments.language), split_at_commas(cursor));
        if language == Language::None && !arguments.is_empty() {
            let problem = codes::OPERAND_COUNT.at(target, "CALL can push arguments only for a language");
            return Err(problem.help("name one, as in `call sum c, ax, bx`, or PUSH them yourself"));
        }
        self.list_as(if arguments.is_empty() { Role::Whole } else { Role::Call });
        if language.pushes_backward() {
            arguments.reverse();
        }
        let mut bytes = 0;
        for argument in arguments {
            let text = span_of(argument).ok_or_else(|| codes::SYNTAX.at(target, "one of the arguments is empty"))?;
            self.parse_operands(argument, crate::dialect::masm::syntax::Separator::Space)?;
            for node in self.tree.pending.clone() {
                let term = self.evaluate_now(node)?.unwrap_or(Term::ZERO);
                bytes += self.pushed_size(&term);
            }
            let argument = self.sources.text(text).to_vec();
            self.generate("PUSH", argument);
        }
        let target = self.sources.text(target);
        self.generate("CALL", if self.naming.keeps_case { target.to_vec() } else { target.to_ascii_uppercase() });
        self.clean_up_after(language.callee_cleans_up(), bytes);
        Ok(())
    }

    fn pushed_size(&self, term: &Term) -> u32 {
        match term.kind {
            TermKind::Register(register) if register.is_general() => register.size().bytes().max(2),
            TermKind::Address if term.ty.size != 0 => term.ty.size.next_multiple_of(2),
            _ if term.is_cast && term.ty.size > 2 => term.ty.size,
            _ => term.width.unwrap_or(self.context.mode.width).size().bytes(),
        }
    }

    pub(super) fn clean_up_after(&mut self, callee_does: bool, bytes: u32) {
        if !callee_does && bytes != 0 {
            self.generate("ADD", format!("{},{}", self.stack_names().1, hex(bytes)));
        }
    }
}

pub(super) fn split_at_commas(mut cursor: Cursor<'_>) -> Vec<&[Token]> {
    let mut parts = Vec::new();
    while !cursor.rest.is_empty() {
        parts.push(cursor.take_until(&[Kind::Comma]));
        cursor.take(1);
    }
    parts
}
