//! Which instructions may be [remembered](crate::dialect::common::Repeats), and when they may be played back.

use crate::diagnostic::Result;
use crate::dialect::common::Before;
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::Type;
use crate::dialect::masm::syntax::{Head, Modes, Role};
use crate::lex::{Kind, Token};
use crate::x86::{Cpu, Mnemonic, Width};

/// All that a directive can change about the meaning of a line that has no name in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Wording {
    processor: (Width, Cpu, bool),
    syntax: Modes,
    is_smart: bool,
    radix: u32,
    register_types: [Type; 8],
    sign_extends_logic: bool,
    retired_words: usize,
}

impl Reader<'_> {
    #[inline]
    pub fn remembered_instruction_line(&mut self, tokens: &[Token]) -> Result<()> {
        if !tokens[1..].iter().all(|&token| self.is_plain(token))
            || matches!(self.head(tokens[0]), Head::Mnemonic(Mnemonic::Ret | Mnemonic::Iret | Mnemonic::Iretd))
        {
            return self.instruction_line(tokens);
        }
        // The entry code of a procedure is no part of its first line.
        let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
        self.enter_code(span)?;
        if self.may_replay() && self.repeats.repeat(span, self.sources, self.program) {
            return Ok(());
        }
        let (before, remarks) = (Before::now(self.program, self.diagnostics), self.listing_remarks());
        self.instruction_line(tokens)?;
        if remarks == self.listing_remarks() {
            self.repeats.learn(span, before, self.sources, self.program, self.diagnostics);
        }
        Ok(())
    }

    #[inline]
    fn is_plain(&self, token: Token) -> bool {
        match token.kind {
            Kind::Word => match self.role(token) {
                Role::Type(named) => named.size != 0,
                role => matches!(role, Role::Register(_) | Role::Binary(_)),
            },
            kind => kind != Kind::DotWord,
        }
    }

    /// Whether an instruction here would simply be added.
    #[inline]
    pub fn may_replay(&self) -> bool {
        self.conditions.is_in_every_pass()
            && self.offset_in_structure().is_none()
            && self.segments.is_open()
            && !self.procedures.awaits_entry_code()
    }

    #[inline]
    pub fn wording(&self) -> Wording {
        let (context, mode) = (&self.context, self.context.mode);
        Wording {
            processor: (mode.width, mode.cpu, mode.privileged),
            syntax: context.syntax,
            is_smart: context.is_smart,
            radix: self.radix,
            register_types: context.register_types,
            sign_extends_logic: mode.policy.sign_extends_logic,
            retired_words: self.naming.retired_words.len(),
        }
    }
}
