//! The stack of contexts, by which macros such as `if` and `endif` share labels; and `%arg` and `%local`, which name
//! the parts of a procedure's stack frame.

use arrayvec::ArrayVec;

use super::Reader;
use super::define::Define;
use super::word::{Class, Word, split_at_commas};
use crate::diagnostic::{Result, codes};
use crate::dialect::nasm::keyword::{Keyword, Modifier};
use crate::lex::{Kind, Name};
use crate::source::Span;

pub struct Context {
    name: Name,
    prefix: ArrayVec<u8, 16>,
}

pub struct StackFrame {
    pointer: &'static str,
    /// The bytes that one push takes.
    slot: u32,
    next_argument: i64,
    locals: i64,
}

impl Default for StackFrame {
    fn default() -> StackFrame {
        StackFrame { pointer: "ebp", slot: 4, next_argument: 8, locals: 0 }
    }
}

impl Reader<'_> {
    /// `%push`, `%repl` and `%pop`.
    pub(super) fn change_context(&mut self, directive: &str, words: &[Word], line: Span) -> Result<()> {
        let name = words.first().map_or(Name::NONE, |word| word.text);
        if directive == "push" {
            let prefix = self.preprocessor.next_prefix();
            self.preprocessor.contexts.push(Context { name, prefix });
            return Ok(());
        }
        let is_expected = name == Name::NONE || self.is_in_context(name);
        let missing = || codes::UNBALANCED_BLOCK.at(line, format!("this `%{directive}` has no `%push`"));
        let context = self.preprocessor.contexts.last_mut().ok_or_else(missing)?;
        if directive == "repl" {
            context.name = name;
        } else if is_expected {
            self.preprocessor.contexts.pop();
        } else {
            let message = format!("the context that is open is `{}`", self.names.quote(context.name));
            return Err(codes::UNBALANCED_BLOCK.at(line, message));
        }
        Ok(())
    }

    pub(super) fn is_in_context(&self, name: Name) -> bool {
        self.preprocessor.contexts.last().is_some_and(|open| self.names.folded(open.name) == self.names.folded(name))
    }

    /// What `%$name` stands for. Each further `$` goes one context further out.
    pub(super) fn context_name(&mut self, written: Name, line: Span) -> Result<Name> {
        let text = &self.names.text(written)[1..];
        let depth = text.iter().take_while(|&&byte| byte == b'$').count();
        let context = self.preprocessor.contexts.iter().rev().nth(depth - 1).ok_or_else(|| {
            let message = format!("`{}` belongs to a context, and that one is not open", self.names.quote(written));
            codes::MISPLACED.at(line, message).help("`%push` opens a context")
        })?;
        let name = [&context.prefix[..], &text[depth..]].concat();
        self.charge(0, name.len(), line)?;
        Ok(self.names.intern(&name))
    }

    pub(super) fn set_stack_size(&mut self, words: &[Word], line: Span) -> Result<()> {
        let (pointer, slot, next_argument) =
            match words.first().map(|word| self.names.text(self.names.folded(word.text))) {
                Some(b"flat") => ("ebp", 4, 8),
                Some(b"large") => ("bp", 2, 4),
                Some(b"small") => ("bp", 2, 6),
                _ => return Err(codes::SYNTAX.at(line, "`%stacksize` is `flat`, `large` or `small`")),
            };
        self.preprocessor.stack_frame = StackFrame { pointer, slot, next_argument, locals: 0 };
        Ok(())
    }

    /// `%arg a:word, b:dword` and `%local …`, which also adds to `%$localsize`.
    pub(super) fn name_stack_slots(&mut self, is_local: bool, words: &[Word], line: Span) -> Result<()> {
        let mut total = 0;
        for item in split_at_commas(words, usize::MAX) {
            let (name, rest) = self.name_to_define(item, line)?;
            let size = match self.expand(rest.to_vec(), line)?[..] {
                [colon, Word { class: Class::Name, text, .. }] if colon.is(Kind::Colon) => self.names.keyword(text),
                _ => Keyword::None,
            };
            let Keyword::Modifier(Modifier::Size(size)) = size else {
                return Err(codes::SYNTAX.at(line, "each name here needs a size, as in `count:word`"));
            };
            let frame = &mut self.preprocessor.stack_frame;
            let size = i64::from(size.bytes().next_multiple_of(frame.slot));
            let offset = if is_local { -frame.locals - size } else { frame.next_argument };
            *(if is_local { &mut frame.locals } else { &mut frame.next_argument }) += size;
            total += size;
            let text = format!("({}{offset:+})", frame.pointer);
            let body = self.split_into_words(text.as_bytes());
            self.add_define(Define { name, ignores_case: false, parameters: None, body });
        }
        if !is_local {
            return Ok(());
        }
        let words = self.split_into_words(format!("%$localsize %$localsize+{total}").as_bytes());
        self.define_by_function("eval", &words, false, line)
    }
}
