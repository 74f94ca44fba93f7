//! IF, ELSE and ENDIF, and the directives that ask for an error.
//!
//! The originals go through the source at least twice, and `IF1`, or `IFDEF` of a name further down, can tell the passes
//! apart. Here one reading stands for both: a branch that only the first pass would take is read for its definitions,
//! and makes no code.

use crate::diagnostic::{Result, codes, past_limit};
use crate::dialect::masm::Reader;
use crate::dialect::masm::symbols::Class;
use crate::dialect::masm::syntax::{Condition, Cursor, Directive, Role};
use crate::lex::{Kind, Token, blank};
use crate::limits;
use crate::source::Span;

#[derive(Default)]
pub struct Conditions {
    open: Vec<Conditional>,
    /// The passes that do not reach the current line.
    absent: Passes,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Passes {
    first: bool,
    last: bool,
}

struct Conditional {
    opened_at: Span,
    /// The passes that did not reach the IF.
    absent_outside: Passes,
    /// Those, and the ones that have taken a branch.
    done: Passes,
    has_else: bool,
    /// Code that only the first pass would have made.
    dropped: Option<Span>,
}

impl Passes {
    const fn both(is_so: bool) -> Passes {
        Passes { first: is_so, last: is_so }
    }
}

impl Conditions {
    #[inline]
    pub fn is_skipping(&self) -> bool {
        self.absent == Passes::both(true)
    }

    /// Whether the statement at `span` must make no code, because the last pass does not reach it.
    #[inline]
    pub fn drops(&mut self, span: Span) -> bool {
        if self.absent.last
            && let Some(conditional) = self.open.iter_mut().rfind(|conditional| !conditional.absent_outside.last)
        {
            conditional.dropped.get_or_insert(span);
        }
        self.absent.last
    }

    pub fn is_absent_from_last_pass(&self) -> bool {
        self.absent.last
    }

    #[inline]
    pub fn is_in_every_pass(&self) -> bool {
        self.absent == Passes::both(false)
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn truncate(&mut self, depth: usize) {
        if let Some(outermost) = self.open.get(depth) {
            self.absent = outermost.absent_outside;
            self.open.truncate(depth);
        }
    }

    pub fn unclosed(&self) -> Option<Span> {
        self.open.last().map(|conditional| conditional.opened_at)
    }
}

impl Reader<'_> {
    /// In a branch that is not taken, only the conditionals are looked at.
    pub fn skip_line(&mut self, tokens: &[Token]) -> Result<()> {
        let Some((directive, rest)) = self.block_directive(tokens) else { return Ok(()) };
        let cursor = Cursor::after(tokens[tokens.len() - rest.len() - 1].span, rest);
        match directive {
            Directive::ElseIf(..)
                if self.conditions.open.last().is_some_and(|open| open.done != Passes::both(true)) =>
            {
                self.statement(tokens)
            }
            Directive::If(..) | Directive::ElseIf(..) | Directive::Else | Directive::Endif => {
                self.conditional(directive, cursor)
            }
            Directive::Comment => self.block_comment(cursor.last),
            _ => Ok(()),
        }
    }

    pub fn conditional(&mut self, directive: Directive, cursor: Cursor) -> Result<()> {
        self.list_conditional();
        let (at, conditions) = (cursor.last, &mut self.conditions);
        if let Directive::If(..) = directive {
            if conditions.open.len() >= limits::NESTING * limits::NESTING {
                return Err(past_limit(at, limits::NESTING * limits::NESTING, "conditionals open at once"));
            }
            let absent = conditions.absent;
            conditions.open.push(Conditional {
                opened_at: at,
                absent_outside: absent,
                done: absent,
                has_else: false,
                dropped: None,
            });
        }
        let Some(open) = conditions.open.last_mut() else {
            return Err(codes::UNBALANCED_BLOCK
                .at(at, format!("no IF is open for this {}", self.sources.quote(at).to_uppercase())));
        };
        let done = open.done;
        let holds = match directive {
            Directive::Endif => return self.close_conditional(),
            _ if open.has_else => {
                let problem =
                    codes::UNBALANCED_BLOCK.at(at, "this IF has had its ELSE").label(open.opened_at, "it starts here");
                self.tolerate(self.profile.forgives_stray_directives, problem)?;
                Passes::both(false)
            }
            Directive::If(condition, wanted) | Directive::ElseIf(condition, wanted) if done != Passes::both(true) => {
                let holds = self.test(condition, wanted, cursor);
                self.diagnostics.keep(holds).unwrap_or_default()
            }
            _ => {
                open.has_else = directive == Directive::Else;
                Passes::both(true)
            }
        };
        self.conditions.absent = Passes { first: done.first || !holds.first, last: done.last || !holds.last };
        if let Some(open) = self.conditions.open.last_mut() {
            open.done = Passes { first: done.first || holds.first, last: done.last || holds.last };
        }
        Ok(())
    }

    fn close_conditional(&mut self) -> Result<()> {
        let Some(closed) = self.conditions.open.pop() else { return Ok(()) };
        self.conditions.absent = closed.absent_outside;
        match closed.dropped {
            Some(code) if !closed.done.last => Err(codes::PHASE
                .at(code, "this is assembled in the first pass and skipped in the last, so what follows it moves")
                .label(closed.opened_at, "the passes answer this differently")),
            _ => Ok(()),
        }
    }

    /// Which passes give the wanted answer.
    fn test(&mut self, condition: Condition, wanted: bool, mut cursor: Cursor) -> Result<Passes> {
        let is_so = match condition {
            Condition::Always => Passes::both(true),
            Condition::NonZero => {
                let expression = cursor.take_until(&[Kind::Comma]);
                let length = expression.iter().rposition(|token| token.kind != Kind::String).map_or(0, |last| last + 1);
                let has_message = length > 0 && matches!(expression[length - 1].kind, Kind::Number | Kind::Close);
                let node =
                    self.parse_expression(if has_message { &expression[..length] } else { expression }, cursor.last)?;
                match self.evaluate_now(node)? {
                    Some(term) => Passes::both(self.constant(&term, self.tree.span(node))? != 0),
                    None => Passes::both(false),
                }
            }
            // ML has only the one pass.
            Condition::FirstPass if wanted && self.profile.has_microsoft_macros() && !self.switches.is_masm_5 => {
                Passes::both(true)
            }
            Condition::FirstPass => {
                self.depends_on_pass(cursor.last);
                Passes { first: true, last: self.input.options.one_pass }
            }
            // `IFDEF 0` is one way to leave lines out.
            Condition::Defined
                if !self.profile.has_microsoft_macros() && cursor.peek().is_none_or(|it| it.kind == Kind::Number) =>
            {
                Passes::both(false)
            }
            Condition::Defined => self.test_defined(self.expect_name(&mut cursor)?),
            Condition::Blank | Condition::Same | Condition::SameButForCase => {
                let texts = self.text_items(self.text_after(cursor.last))?;
                Passes::both(match condition {
                    Condition::Blank => {
                        texts.get(0).is_empty()
                            || self.profile.has_microsoft_macros() && blank::trim(texts.get(0)).is_empty()
                    }
                    Condition::Same => texts.get(0) == texts.get(1),
                    _ => texts.get(0).eq_ignore_ascii_case(texts.get(1)),
                })
            }
        };
        Ok(Passes { first: is_so.first == wanted, last: is_so.last == wanted })
    }

    fn test_defined(&mut self, name: Token) -> Passes {
        if matches!(self.role(name), Role::Register(_)) {
            return Passes::both(true);
        }
        let id = self.symbol_for(name.name);
        let id = self.outer_symbol(id).filter(|_| !self.symbols[id].is_defined()).unwrap_or(id);
        let symbol = &mut self.symbols[id];
        let is_defined = symbol.is_defined() && !symbol.is_foreseen;
        if symbol.class == Class::Macro && !symbol.is_defined() {
            // It has been purged, in every pass.
            return Passes::both(false);
        }
        symbol.was_tested |= !is_defined;
        let (scope, key) = (symbol.scope, symbol.name);
        let earlier = self.earlier.filter(|_| self.profile.has_compatibility_pass && !self.input.options.one_pass);
        let comes_later =
            earlier.is_some_and(|it| it.symbols.find(scope, key).is_some_and(|id| it.symbols[id].is_defined()));
        Passes { first: is_defined, last: is_defined || comes_later }
    }

    pub fn error_if(&mut self, condition: Condition, wanted: bool, cursor: Cursor) -> Result<()> {
        let holds = self.test(condition, wanted, cursor)?;
        let is_by_name = condition == Condition::Defined && holds.first != holds.last;
        if !(holds.last || holds.first && !is_by_name) {
            return Ok(());
        }
        let at = cursor.last.to(cursor.rest.last().map_or(cursor.last, |last| last.span));
        let own_words = cursor.rest.last().filter(|last| last.kind == Kind::String);
        let message =
            own_words.map_or("the source asks for an error here".into(), |words| self.sources.quote(words.span));
        Err(codes::USER_ERROR.at(at, message.trim_matches(['"', '\''])))
    }
}
