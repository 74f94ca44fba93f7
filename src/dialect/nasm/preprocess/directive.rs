//! The lines that start with `%`: which they are, and those that need no module of their own.

use super::condition::TESTS;
use super::define::Define;
use super::word::{Class, Word, name_length};
use super::{Lines, Reader};
use crate::diagnostic::{Problem, Result, codes, expansion_overflow};
use crate::dialect::common::nearest;
use crate::dialect::nasm::slip::lacking;
use crate::lex::blank;
use crate::source::{Sources, Span, prepare};

const COMMON: &str = "define xdefine assign undef macro endmacro rep endrep rotate include else elif endif error \
    warning push pop strlen substr strcat";

/// The name of a line's directive, without the `%`.
pub fn name_in(sources: &Sources, line: Span) -> Option<Span> {
    let text = sources.text(line);
    let percent = text.len() - blank::trim_start(text).len();
    let name = text[percent..].strip_prefix(b"%").filter(|name| name.first().is_some_and(u8::is_ascii_alphabetic))?;
    let start = line.start + percent as u32 + 1;
    Some(Span::new(start, start + name[..name_length(name)].iter().take_while(|byte| byte.is_ascii()).count() as u32))
}

impl Reader<'_> {
    pub(super) fn preprocessor_directive(&mut self, name: Span, line: Span) -> Result<()> {
        let directive = self.sources.quote(name).to_ascii_lowercase();
        if let Some(suffix) = directive.strip_prefix("if") {
            return self.open_condition(suffix, line);
        }
        if directive.starts_with("elif") || directive == "else" || directive == "endif" {
            return self.close_condition(&directive, line);
        }
        let words = self.words_of(Span::new(name.end, line.end));
        match &*directive {
            // A block is passed over even if its first line is wrong.
            "macro" | "imacro" | "rmacro" | "irmacro" => self.define_long_macro(&directive, words, line),
            "rep" => {
                let count = words.and_then(|words| self.count_in(words, "%rep", line));
                self.repeat(count, line)
            }
            _ => self.one_line_directive(&directive, words?, name, line),
        }
    }

    fn one_line_directive(&mut self, directive: &str, words: Vec<Word>, name: Span, line: Span) -> Result<()> {
        let ignores_case = directive.starts_with('i');
        match directive {
            "define" | "idefine" | "defalias" | "idefalias" => self.define_macro(&words, ignores_case, false, line),
            "xdefine" | "ixdefine" => self.define_macro(&words, ignores_case, true, line),
            "assign" | "iassign" => self.define_by_function("eval", &words, ignores_case, line),
            "defstr" | "idefstr" => self.define_by_function("str", &words, ignores_case, line),
            "deftok" | "ideftok" => self.define_by_function("tok", &words, ignores_case, line),
            "strcat" | "strlen" | "substr" => self.define_by_function(directive, &words, false, line),
            "undef" | "undefalias" => self.name_to_define(&words, line).map(|(name, _)| self.undefine(name)),
            "unmacro" | "unimacro" => self.remove_macro(&words, line),
            "rotate" => self.count_in(words, "%rotate", line).and_then(|steps| self.rotate(steps, line)),
            "exitrep" | "exitmacro" => self.leave(directive == "exitrep", line),
            "push" | "pop" | "repl" => {
                self.expand(words, line).and_then(|words| self.change_context(directive, &words, line))
            }
            "stacksize" => self.set_stack_size(&words, line),
            "arg" | "local" => self.name_stack_slots(directive == "local", &words, line),
            "include" | "require" => self.include(words, directive == "require", line),
            "error" | "fatal" | "warning" => self.user_message(directive, words, line),
            "clear" => {
                self.preprocessor.defines.clear();
                self.preprocessor.macros.clear();
                Ok(())
            }
            "line" | "pragma" | "depend" | "aliases" => Ok(()),
            "endmacro" | "endm" => Err(codes::UNBALANCED_BLOCK.at(line, "this has no `%macro`")),
            "endrep" => Err(codes::UNBALANCED_BLOCK.at(line, "this has no `%rep`")),
            "use" | "pathsearch" | "ipathsearch" => Err(lacking(line, &format!("%{directive}"))),
            _ => Err(self.unknown_directive(name)),
        }
    }

    fn count_in(&mut self, words: Vec<Word>, user: &'static str, line: Span) -> Result<i64> {
        let words = self.expand(words, line)?;
        Ok(self.value_of_words(&words, user, line)?.unwrap_or(0))
    }

    /// `%assign name value` is `%xdefine name %eval(value)`, and the directives for strings are likewise.
    pub(super) fn define_by_function(
        &mut self,
        function: &str,
        words: &[Word],
        ignores_case: bool,
        line: Span,
    ) -> Result<()> {
        let (name, rest) = self.name_to_define(words, line)?;
        let body = self.function(function, rest.to_vec(), 0, line);
        // It is defined even after an error, so that its uses draw no more.
        let kept = body.as_ref().map_or_else(|_| self.words_for_number(0), Vec::clone);
        self.add_define(Define { name, ignores_case, parameters: None, body: kept });
        body.map(drop)
    }

    fn include(&mut self, words: Vec<Word>, is_once_only: bool, line: Span) -> Result<()> {
        let words = self.expand(words, line)?;
        let found = match words.first() {
            Some(first) if first.class == Class::String => {
                self.string_in(&[*first], line).and_then(|name| self.input.finder.find(&name, self.sources, line))
            }
            _ => Err(codes::SYNTAX.at(line, "`%include` needs the name of a file, in quotes")),
        };
        let Some((path, bytes)) = self.diagnostics.keep(found) else {
            // Every use of what the file defines would be another error.
            self.diagnostics.stop();
            return Ok(());
        };
        // Finding a file costs far more than a line does, and a file that is read again and again may have long lines.
        let is_new = self.preprocessor.included.insert(path.clone());
        self.charge(20 + if is_new { 0 } else { bytes.len() / 16 }, 0, line)?;
        if is_once_only && !is_new {
            return Ok(());
        }
        let rest = self
            .sources
            .add_include(&path, &prepare(bytes), line)
            .map_err(|overflow| expansion_overflow(line, overflow))?;
        self.preprocessor.open(Lines::File { rest }, line)
    }

    fn user_message(&mut self, directive: &str, words: Vec<Word>, line: Span) -> Result<()> {
        let words = self.expand(words, line)?;
        let text = self.string_in(&words, line).or_else(|_| self.text_of(&words, line))?;
        let text = String::from_utf8_lossy(text.trim_ascii());
        let code = if matches!(directive, "error" | "fatal") { &codes::USER_ERROR } else { &codes::USER_MESSAGE };
        self.diagnostics
            .push(code.at(line, if text.is_empty() { "the source asks for this message".into() } else { text }));
        if directive == "fatal" {
            self.diagnostics.stop();
        }
        Ok(())
    }

    pub(super) fn unknown_directive(&self, name: Span) -> Problem {
        let word = self.sources.quote(name);
        let problem = codes::UNKNOWN_INSTRUCTION.at(name, format!("`%{word}` is not a directive of the preprocessor"));
        let conditionals =
            ["if", "ifn", "elif"].into_iter().flat_map(|start| TESTS.map(|test| format!("{start}{test}")));
        match nearest(&word, COMMON.split(' ').map(str::to_owned).chain(conditionals)) {
            Some(meant) => problem.help(format!("did you mean `%{meant}`?")).fix(name, meant),
            None => problem,
        }
    }
}
