//! The preprocessor's functions, such as `%eval(…)` and `%strlen(…)`. Each takes words and gives words.

use super::Reader;
use super::condition::test_named;
use super::word::{Word, split_at_commas};
use crate::diagnostic::{Result, codes};
use crate::lex::{Kind, Name};
use crate::source::Span;

const FUNCTIONS: [&str; 10] = ["abs", "cond", "count", "eval", "sel", "str", "strcat", "strlen", "substr", "tok"];

impl Reader<'_> {
    fn function_name(&self, written: Name) -> String {
        self.names.quote(self.names.folded(written))[1..].to_owned()
    }

    pub(super) fn is_function(&self, written: Name) -> bool {
        let name = self.function_name(written);
        FUNCTIONS.contains(&&*name) || name.strip_prefix("is").and_then(test_named).is_some()
    }

    pub(super) fn call_function(
        &mut self,
        written: Name,
        inside: Vec<Word>,
        depth: usize,
        line: Span,
    ) -> Result<Vec<Word>> {
        let name = self.function_name(written);
        match name.strip_prefix("is").and_then(test_named) {
            Some((test, is_reversed)) => {
                let outcome = self.test(test, inside, depth, line)? != is_reversed;
                Ok(self.words_for_number(outcome.into()))
            }
            None => self.function(&name, inside, depth, line),
        }
    }

    pub(super) fn function(&mut self, name: &str, words: Vec<Word>, depth: usize, line: Span) -> Result<Vec<Word>> {
        if let "cond" | "sel" | "count" = name {
            return self.choose(name, &split_at_commas(&words, usize::MAX), depth, line);
        }
        let words = self.expand_within(words, depth, line)?;
        let characters = match name {
            "eval" | "abs" => {
                let value = self.value_of_words(&words, "%assign", line)?.unwrap_or(0);
                return Ok(self.words_for_number(if name == "abs" { value.wrapping_abs() } else { value }));
            }
            "strlen" => return self.string_in(&words, line).map(|string| self.words_for_number(string.len() as i64)),
            "tok" => return self.string_in(&words, line).map(|string| self.split_into_words(&string)),
            "str" => self.text_of(&words, line)?.trim_ascii_start().to_vec(),
            "strcat" => {
                let strings = words.iter().filter(|word| !word.is(Kind::Comma));
                strings.map(|word| self.string_in(&[*word], line)).collect::<Result<Vec<_>>>()?.concat()
            }
            _ => self.substring(&words, line)?,
        };
        self.words_for_string(&characters, line)
    }

    /// These look at their arguments unexpanded, so that the one that is not chosen does no harm.
    fn choose(&mut self, name: &str, arguments: &[&[Word]], depth: usize, line: Span) -> Result<Vec<Word>> {
        if name == "count" {
            return Ok(self.words_for_number(arguments.len() as i64));
        }
        let first = self.expand_within(arguments[0].to_vec(), depth, line)?;
        let chosen = match (name, self.value_of_words(&first, "%cond", line)?.unwrap_or(0)) {
            ("cond", test) => 1 + usize::from(test == 0),
            (_, position) => position.try_into().ok().filter(|&position| position != 0).unwrap_or(usize::MAX),
        };
        Ok(arguments.get(chosen).map_or(Vec::new(), |words| words.to_vec()))
    }

    /// `string start, length`. The start is counted from 1; a length of -1 reaches the end, and -2 stops one short.
    fn substring(&mut self, words: &[Word], line: Span) -> Result<Vec<u8>> {
        let (string, rest) = words.split_at(words.len().min(1));
        let string = self.string_in(string, line)?;
        let numbers =
            split_at_commas(&rest[usize::from(rest.first().is_some_and(|first| first.is(Kind::Comma)))..], usize::MAX);
        let mut number =
            |words| Ok::<_, crate::diagnostic::Problem>(self.value_of_words(words, "%substr", line)?.unwrap_or(0));
        let (start, length) = match numbers[..] {
            [start] => (number(start)?, 1),
            [start, length] => (number(start)?, number(length)?),
            _ => return Err(codes::OPERAND_COUNT.at(line, "`%substr` takes a string, a start and a length")),
        };
        let tail = string.get(start.max(1) as usize - 1..).unwrap_or_default();
        let length = if length < 0 { tail.len() as i64 + length + 1 } else { length };
        Ok(tail[..length.clamp(0, tail.len() as i64) as usize].to_vec())
    }
}
