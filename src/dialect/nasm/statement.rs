//! Carrying out one line: its label, then any padding, then its action as many times as TIMES says.

use super::Reader;
use super::evaluate::Lookahead;
use super::keyword::{Directive, Keyword, Padding, Setting};
use super::section::Space;
use super::syntax::{Action, Expression, Label, Node};
use crate::diagnostic::{Result, codes};
use crate::dialect::common::Before;
use crate::lex::{Kind, Token, span_of};
use crate::program::SymbolKind;
use crate::source::Span;

impl Reader<'_> {
    /// An instruction with no name in it is remembered, to be [played back](crate::dialect::common::Repeats).
    #[inline]
    pub(super) fn remembered_statement(&mut self, tokens: &[Token]) -> Result<()> {
        let is_plain = |token: &Token| match self.names.keyword(token.name) {
            Keyword::None => !matches!(token.kind, Kind::Word | Kind::DotWord),
            keyword => matches!(keyword, Keyword::Register(_) | Keyword::Modifier(_)),
        };
        let is_instruction = matches!(self.names.keyword(tokens[0].name), Keyword::Mnemonic(_));
        if !(is_instruction && tokens[1..].iter().all(is_plain) && self.uses_in(tokens) == 0) {
            return self.statement(tokens);
        }
        let (span, before) = (span_of(tokens).unwrap_or_default(), Before::now(self.program, self.diagnostics));
        if self.may_replay() && self.repeats.repeat(span, self.sources, self.program) {
            return Ok(());
        }
        self.statement(tokens)?;
        if self.line.label.is_none() && self.may_replay() {
            self.repeats.learn(span, before, self.sources, self.program, self.diagnostics);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn may_replay(&self) -> bool {
        matches!(self.sections.space, Space::Stored)
    }

    /// There is at least one token.
    #[inline]
    fn statement(&mut self, tokens: &[Token]) -> Result<()> {
        self.line_start = None;
        let is_bracketed = tokens[0].kind == Kind::OpenBracket;
        let Some(tokens) = (if is_bracketed { self.inside_brackets(tokens)? } else { Some(tokens) }) else {
            return Ok(());
        };
        let words = match self.parse(tokens) {
            Ok(words) => words,
            Err(stop) => return Err(self.explain(stop, tokens)),
        };
        if let Some(label) = self.line.label {
            if self.line.action == Some(Action::Directive(Directive::Equ)) && self.line.times.is_empty() {
                return self.equate(label, self.only_operand("equ"));
            }
            let defined = self.label(label, tokens.len() == 1);
            self.diagnostics.keep(defined);
        }
        match self.line.padding {
            Some((Padding::At, field)) => self.pad_to_field(field)?,
            Some((padding, to)) => return self.align(padding, to),
            None => {}
        }
        match self.line.action {
            None => Ok(()),
            Some(Action::Setting(setting)) => self.setting(setting, words, is_bracketed),
            Some(action) => {
                // Only the last count repeats, but none may be negative: `times x times 0 nop` is an assertion.
                let count = (0..self.line.times.len()).try_fold(1, |_, at| self.repeat_count(self.line.times[at]))?;
                self.act(action, count, is_bracketed).map_err(|problem| self.false_mark(tokens).unwrap_or(problem))
            }
        }
    }

    #[inline]
    pub(super) fn act(&mut self, action: Action, count: u64, is_bracketed: bool) -> Result<()> {
        let span = self.line.span;
        match action {
            Action::Instruction(mnemonic) => self.instruction(mnemonic, count)?,
            Action::Data(unit) => self.data(unit, count)?,
            Action::Directive(Directive::Reserve(unit)) => self.reserve_items(unit, count)?,
            Action::Directive(Directive::Incbin) => self.include_binary(count)?,
            Action::Directive(directive) if self.line.times.is_empty() => self.directive(directive, is_bracketed)?,
            _ => return Err(codes::MISPLACED.at(span, "only an instruction or data can be repeated")),
        }
        self.program.check_limits(0, 0, span)
    }

    /// `[bits 16]` is `bits 16`. NASM ignores what follows the bracket. Gives nothing for a directive with no effect.
    #[cold]
    fn inside_brackets<'t>(&mut self, tokens: &'t [Token]) -> Result<Option<&'t [Token]>> {
        let whole = span_of(tokens).unwrap_or_default();
        let end = tokens.iter().position(|token| token.kind == Kind::CloseBracket);
        let inside = &tokens[1..end.ok_or_else(|| codes::SYNTAX.at(tokens[0].span, "this `[` is never closed"))?];
        match inside.first().map(|first| self.names.keyword(first.name)) {
            Some(Keyword::Setting(Setting::IdleInBrackets)) => Ok(None),
            Some(Keyword::Setting(_) | Keyword::Directive(Directive::Org | Directive::Bits | Directive::Absolute)) => {
                Ok(Some(inside))
            }
            _ => Err(codes::UNKNOWN_INSTRUCTION
                .at(whole, "this is not a directive that can stand in brackets")
                .help("those are written as in `[bits 16]`, `[org 0x100]` and `[section .data]`")),
        }
    }

    #[inline]
    fn label(&mut self, label: Label, is_alone: bool) -> Result<()> {
        if is_alone {
            self.check_lone_word(label)?;
        }
        let kind = match self.line.action {
            Some(Action::Data(unit) | Action::Directive(Directive::Reserve(unit))) => SymbolKind::Variable(unit.into()),
            _ => SymbolKind::Label,
        };
        self.define_label(label.name, label.span, kind)
    }

    fn repeat_count(&mut self, count: Expression) -> Result<u64> {
        let number = self.number(count, "times", Lookahead::Differences)?.unwrap_or(0);
        u64::try_from(number).map_err(|_| {
            let problem = codes::VALUE_OUT_OF_RANGE.at(count.span, format!("the count for `times` comes to {number}"));
            if !self.line.nodes[count.nodes()].iter().any(|(node, _)| matches!(node, Node::Address(..))) {
                return problem.help("a count cannot be negative");
            }
            problem.help(format!(
                "what stands above is {} bytes too long for the room that this pads",
                number.unsigned_abs()
            ))
        })
    }

    /// The operands of a directive that takes from `least` to `most`.
    pub(super) fn operands_of(&self, directive: &str, least: usize, most: usize) -> Result<Vec<Expression>> {
        self.check_count(directive, least, most)?;
        self.line.operands.iter().map(|operand| self.plain(operand)).collect()
    }

    pub(super) fn only_operand(&self, directive: &str) -> Result<Expression> {
        self.check_count(directive, 1, 1)?;
        self.plain(&self.line.operands[0])
    }

    fn check_count(&self, directive: &str, least: usize, most: usize) -> Result<()> {
        let (at, message): (Span, _) = match self.line.operands.get(most) {
            Some(extra) => (extra.span, format!("this is more than `{directive}` takes")),
            None if self.line.operands.len() < least => (self.line.span, format!("`{directive}` needs an operand")),
            None => return Ok(()),
        };
        Err(codes::OPERAND_COUNT.at(at, message))
    }
}
