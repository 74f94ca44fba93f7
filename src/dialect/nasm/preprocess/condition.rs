//! `%if` and its many forms. Lines that are not wanted are passed over unread, but for their directives' names.

use super::word::{Class, Word};
use super::{Reader, directive};
use crate::diagnostic::{Problem, Result, codes};
use crate::lex::Kind;
use crate::source::Span;

/// A conditional whose chosen branch is being read.
pub struct Open {
    at: Span,
}

/// What may follow `%if` or `%ifn`.
pub const TESTS: [&str; 15] = [
    "", "def", "macro", "ctx", "idn", "idni", "id", "num", "str", "token", "empty", "env", "defalias", "usable",
    "using",
];

/// The test that the end of a directive's name asks for, and whether it is reversed.
pub fn test_named(suffix: &str) -> Option<(&'static str, bool)> {
    let find = |name| TESTS.into_iter().find(|&test| test == name);
    find(suffix).map(|test| (test, false)).or_else(|| Some((find(suffix.strip_prefix('n')?)?, true)))
}

impl Reader<'_> {
    /// `%if…`: passes over lines until a branch is to be read, or the `%endif`.
    pub(super) fn open_condition(&mut self, suffix: &str, line: Span) -> Result<()> {
        let mut outcome = self.outcome_of(suffix, line);
        loop {
            if outcome == Some(true) {
                self.preprocessor.conditions.push(Open { at: line });
                return Ok(());
            }
            let (written, directive) = self.skip_branch(line)?;
            outcome = match (directive.strip_prefix("elif"), outcome) {
                _ if directive == "endif" => return Ok(()),
                // After an error in a test, no branch is read.
                (_, None) => None,
                (Some(suffix), _) => {
                    let line = self.fill_in(written)?;
                    self.outcome_of(suffix, line)
                }
                (None, _) => Some(true),
            };
        }
    }

    /// `%elif…`, `%else` or `%endif`, at the end of the branch that was read.
    pub(super) fn close_condition(&mut self, directive: &str, line: Span) -> Result<()> {
        let outer = self.preprocessor.frames.last().map_or(0, |frame| frame.conditions);
        let open = (self.preprocessor.conditions.len() > outer).then(|| self.preprocessor.conditions.pop()).flatten();
        let open = open.ok_or_else(|| codes::UNBALANCED_BLOCK.at(line, format!("this `%{directive}` has no `%if`")))?;
        while directive != "endif" && self.skip_branch(open.at)?.1 != "endif" {}
        Ok(())
    }

    pub(super) fn check_conditions_closed(&self) -> Result<()> {
        let outer = self.preprocessor.frames.last().map_or(0, |frame| frame.conditions);
        self.preprocessor.conditions.get(outer).map_or(Ok(()), |open| Err(never_closed(open.at)))
    }

    /// Gives the line that ends a branch, and its directive.
    fn skip_branch(&mut self, opened_at: Span) -> Result<(Span, String)> {
        let mut depth = 0;
        while let Some((line, directive)) = self.pass_over_line()? {
            if depth == 0 && (directive.starts_with("elif") || directive == "else" || directive == "endif") {
                return Ok((line, directive));
            }
            depth += i32::from(directive.starts_with("if")) - i32::from(directive == "endif");
        }
        self.diagnostics.push(never_closed(opened_at));
        // It has swallowed the rest of the file, and with it the names that the lines above use.
        self.diagnostics.stop();
        Err(never_closed(opened_at))
    }

    fn outcome_of(&mut self, suffix: &str, line: Span) -> Option<bool> {
        let name = directive::name_in(self.sources, line).unwrap_or(line);
        let test = test_named(suffix).ok_or_else(|| self.unknown_directive(name));
        let outcome = test.and_then(|(test, is_reversed)| {
            let words = self.words_of(Span::new(name.end, line.end))?;
            Ok(self.test(test, words, 0, line)? != is_reversed)
        });
        self.diagnostics.keep(outcome)
    }

    pub(super) fn test(&mut self, test: &str, words: Vec<Word>, depth: usize, line: Span) -> Result<bool> {
        match test {
            "def" => {
                let (mut rest, mut is_any_defined) = (&words[..], false);
                while !rest.is_empty() || words.is_empty() {
                    let (name, after) = self.name_to_define(rest, line)?;
                    (rest, is_any_defined) = (after, is_any_defined || self.is_defined(name));
                }
                return Ok(is_any_defined);
            }
            "macro" => return self.has_macro(&words, line),
            "ctx" => return Ok(words.iter().any(|word| self.is_in_context(word.text))),
            // A build depends on its sources alone, so the environment is empty. Nor is there an alias or a package.
            "env" | "defalias" | "usable" | "using" => return Ok(false),
            _ => {}
        }
        let words = self.expand_within(words, depth, line)?;
        let is_sign = |word: &&Word| word.is(Kind::Plus) || word.is(Kind::Minus);
        Ok(match test {
            "idn" | "idni" => self.are_identical(&words, test == "idni", line)?,
            "id" => words.first().is_some_and(|first| self.is_identifier(first)),
            "num" => words.iter().find(|word| !is_sign(word)).is_some_and(|first| self.is_integer(first)),
            "str" => words.first().is_some_and(|first| first.class == Class::String),
            "token" => words.len() == 1,
            "empty" => words.is_empty(),
            _ => self.value_of_words(&words, "%if", line)?.is_some_and(|value| value != 0),
        })
    }

    /// Blanks do not count, nor which quotes a string has.
    fn are_identical(&mut self, words: &[Word], ignores_case: bool, line: Span) -> Result<bool> {
        let comma = words.iter().position(|word| word.is(Kind::Comma));
        let comma =
            comma.ok_or_else(|| codes::SYNTAX.at(line, "this compares two texts, and needs a comma between them"))?;
        let (left, right) = (&words[..comma], &words[comma + 1..]);
        // To NASM, nothing at the very end of a line is not even the same as nothing.
        let mut are_same = left.len() == right.len() && !self.sources.text(line).ends_with(b",");
        for (one, other) in left.iter().zip(right) {
            are_same &= if one.class == Class::String && other.class == Class::String {
                let (one, other) = (self.string_in(&[*one], line)?, self.string_in(&[*other], line)?);
                one == other || (ignores_case && one.eq_ignore_ascii_case(&other))
            } else {
                one.text == other.text || (ignores_case && self.names.folded(one.text) == self.names.folded(other.text))
            };
        }
        Ok(are_same)
    }
}

fn never_closed(at: Span) -> Problem {
    codes::UNBALANCED_BLOCK.at(at, "this has no `%endif`")
}
