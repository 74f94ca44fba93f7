//! Macros of one line: `%define` and its kin, and the replacing of their names.
//!
//! The words of a line are put on a stack. When a macro's name comes off it, the body goes on, to be looked at in turn.
//! While its body is being read a macro is not expanded again, so `%define a a+1` ends.

use std::rc::Rc;

use super::word::{Class, Word, split_at_commas};
use super::{Builtin, DEFINE, Reader};
use crate::diagnostic::{Result, codes, expansion_overflow, past_limit};
use crate::dialect::nasm::keyword::Keyword;
use crate::lex::{Kind, Name};
use crate::limits;
use crate::source::{Overflow, Span};

pub struct Define {
    pub name: Name,
    pub ignores_case: bool,
    /// `None` if it is written with no parentheses.
    pub parameters: Option<Vec<Parameter>>,
    pub body: Vec<Word>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parameter {
    Text,
    /// `=name`: the argument is worked out first.
    Evaluated,
    /// `&name`: it is made a string.
    Quoted,
    /// `name+`: it takes all the arguments that are left.
    Greedy,
}

/// The state of one line's expansion.
#[derive(Default)]
struct Expansion {
    /// What is still to be read, last word first.
    input: Vec<Word>,
    /// The macros whose bodies are on the stack.
    active: Vec<Rc<Define>>,
    /// How many expansions this one lies within.
    depth: usize,
}

impl Define {
    fn is_named(&self, name: Name) -> bool {
        self.ignores_case || self.name == name
    }

    fn count(&self) -> Option<usize> {
        self.parameters.as_ref().map(Vec::len)
    }

    fn is_greedy(&self) -> bool {
        self.parameters.as_ref().is_some_and(|parameters| parameters.last() == Some(&Parameter::Greedy))
    }

    fn takes(&self, count: Option<usize>) -> bool {
        self.count() == count || (self.count() < count && self.is_greedy())
    }
}

impl Expansion {
    fn next(&mut self) -> Option<Word> {
        loop {
            match self.input.pop()? {
                Word { class: Class::End, .. } => _ = self.active.pop(),
                word => return Some(word),
            }
        }
    }

    /// What lies in the parentheses that come next, if they do and are closed; and how much of the stack they take.
    fn arguments(&self) -> Option<(Vec<Word>, usize)> {
        let mut ahead = self.input.iter().rev().zip(1..).filter(|(word, _)| word.class != Class::End);
        ahead.next().filter(|(word, _)| word.is(Kind::Open))?;
        let (mut depth, mut inside) = (1, Vec::new());
        for (word, taken) in ahead {
            depth += i32::from(word.is(Kind::Open)) - i32::from(word.is(Kind::Close));
            if depth == 0 {
                return Some((inside, taken));
            }
            inside.push(*word);
        }
        None
    }

    /// A macro whose body ends among the arguments stays active until the new body has been read.
    fn skip(&mut self, taken: usize) {
        let start = self.input.len() - taken;
        let ends: Vec<Word> = self.input.drain(start..).filter(|word| word.class == Class::End).collect();
        self.input.extend(ends);
    }
}

impl Reader<'_> {
    /// For `-D`.
    pub(super) fn define_text(&mut self, name: &[u8], body: &[u8]) {
        let (name, body) = (self.names.intern(name), self.split_into_words(body));
        self.add_define(Define { name, ignores_case: false, parameters: None, body });
    }

    pub(super) fn add_define(&mut self, define: Define) {
        let folded = self.names.folded(define.name);
        self.mark(folded, DEFINE);
        let rivals = self.preprocessor.defines.entry(folded).or_default();
        let replaces = |old: &Define| define.ignores_case || (old.name == define.name && !old.ignores_case);
        rivals.retain(|old| old.count() != define.count() || !replaces(old));
        rivals.push(Rc::new(define));
    }

    pub(super) fn undefine(&mut self, name: Name) {
        if let Some(defines) = self.preprocessor.defines.get_mut(&self.names.folded(name)) {
            defines.retain(|define| !define.is_named(name));
        }
    }

    fn defines_named(&self, name: Name) -> impl Iterator<Item = &Rc<Define>> {
        let folded = self.names.folded(name);
        let defines = (self.preprocessor.uses_of(folded) & DEFINE != 0).then(|| self.preprocessor.defines.get(&folded));
        defines.flatten().into_iter().flatten().rev().filter(move |define| define.is_named(name))
    }

    pub(super) fn is_defined(&self, name: Name) -> bool {
        self.defines_named(name).next().is_some() || matches!(self.names.keyword(name), Keyword::Builtin(_))
    }

    /// The name that a directive defines, and the words after it.
    pub(super) fn name_to_define<'w>(&mut self, words: &'w [Word], line: Span) -> Result<(Name, &'w [Word])> {
        match words {
            [word @ Word { class: Class::ContextName, .. }, rest @ ..] => {
                Ok((self.context_name(word.text, line)?, rest))
            }
            [Word { class: Class::Name, text, .. }, rest @ ..] => Ok((*text, rest)),
            _ => Err(codes::SYNTAX.at(line, "this directive needs a name")),
        }
    }

    /// `%define name(a, b) body`; with `is_eager`, `%xdefine`.
    pub(super) fn define_macro(
        &mut self,
        words: &[Word],
        ignores_case: bool,
        is_eager: bool,
        line: Span,
    ) -> Result<()> {
        let (name, mut body) = self.name_to_define(words, line)?;
        let (mut parameters, mut parameter_names) = (None, Vec::new());
        if body.first().is_some_and(|first| first.is(Kind::Open) && !first.is_spaced) {
            let malformed = || {
                let problem =
                    codes::SYNTAX.at(line, "the parameters of a `%define` are names, with commas between them");
                problem.help("if the parentheses belong to the value, put a blank before them")
            };
            let close = body.iter().position(|word| word.is(Kind::Close)).ok_or_else(malformed)?;
            let each = split_at_commas(&body[1..close], usize::MAX).into_iter().map(|written| {
                let (parameter, name) = match written {
                    [mark, name @ ..] if mark.is(Kind::Equals) => (Parameter::Evaluated, name),
                    [mark, name @ ..] if mark.is(Kind::Ampersand) => (Parameter::Quoted, name),
                    [name @ .., mark] if mark.is(Kind::Plus) => (Parameter::Greedy, name),
                    _ => (Parameter::Text, written),
                };
                parameter_names.push(name.first().map(|name| name.text));
                matches!(name, [] | [Word { class: Class::Name, .. }]).then_some(parameter).ok_or_else(malformed)
            });
            (parameters, body) = (Some(each.collect::<Result<Vec<_>>>()?), &body[close + 1..]);
        }
        if parameter_names.len() > u8::MAX.into() {
            return Err(past_limit(line, u8::MAX.into(), "parameters"));
        }
        if self.defines_named(name).any(|old| old.parameters.is_some() != parameters.is_some()) {
            let message = format!("`{}` cannot be defined both with parameters and without", self.names.quote(name));
            return Err(codes::DUPLICATE_SYMBOL.at(line, message).help("remove the first with `%undef`"));
        }
        let body = body.iter().map(|&word| match parameter_names.iter().position(|&name| name == Some(word.text)) {
            Some(index) => Word { class: Class::Argument(index as u8), ..word },
            None => word,
        });
        let body = if is_eager { self.expand(body.collect(), line)? } else { body.collect() };
        self.add_define(Define { name, ignores_case, parameters, body });
        Ok(())
    }

    pub(super) fn expand(&mut self, words: Vec<Word>, line: Span) -> Result<Vec<Word>> {
        self.expand_within(words, 0, line)
    }

    /// Words that come to touch are one word, which may be a macro's name; so the line is then expanded again.
    pub(super) fn expand_within(&mut self, mut words: Vec<Word>, depth: usize, line: Span) -> Result<Vec<Word>> {
        for _ in depth..limits::NESTING {
            words.reverse();
            words = self.expand_once(Expansion { input: words, active: Vec::new(), depth }, line)?;
            if !self.paste(&mut words, line)? {
                return Ok(words);
            }
        }
        Err(too_deep(line))
    }

    fn expand_once(&mut self, mut expansion: Expansion, line: Span) -> Result<Vec<Word>> {
        let mut output = Vec::with_capacity(expansion.input.len());
        let most = limits::EXPANDED_LINE_LENGTH.max(2 * line.len());
        while let Some(mut word) = expansion.next() {
            if word.class == Class::ContextName {
                word = Word { class: Class::Name, text: self.context_name(word.text, line)?, ..word };
            }
            let Some(mut body) = self.replacement(word, &mut expansion, line)? else {
                output.push(word);
                continue;
            };
            self.charge(0, 4 + body.len() + expansion.active.len() / 8, line)?;
            if let Some(first) = body.first_mut() {
                first.is_spaced = word.is_spaced;
            } else if let Some(next) = expansion.input.iter_mut().rfind(|next| next.class != Class::End) {
                next.is_spaced |= word.is_spaced;
            }
            expansion.input.extend(body.into_iter().rev());
            if output.len() + expansion.input.len() > most {
                return Err(expansion_overflow(line, Overflow::LineLength));
            }
        }
        Ok(output)
    }

    /// What a word stands for, if it is a macro or a function. Any arguments are taken off the stack.
    fn replacement(&mut self, word: Word, expansion: &mut Expansion, line: Span) -> Result<Option<Vec<Word>>> {
        let has_parameters = self.defines_named(word.text).next().map(|define| define.parameters.is_some());
        let unicode = match self.names.keyword(word.text) {
            Keyword::Builtin(Builtin::Unicode { unit, is_big_endian }) => Some((unit, is_big_endian)),
            _ => None,
        };
        let takes_arguments = match (word.class, has_parameters) {
            _ if unicode.is_some() => true,
            (Class::Name, Some(has_parameters)) => has_parameters,
            (Class::Name, None) => return self.builtin(word.text, line),
            (Class::Command, _) if self.is_function(word.text) => true,
            _ => return Ok(None),
        };
        let (mut inside, mut taken) = (Vec::new(), 0);
        if takes_arguments {
            let arguments = expansion.arguments();
            self.charge(0, arguments.as_ref().map_or(expansion.input.len() / 4, |&(_, taken)| taken), line)?;
            let Some(arguments) = arguments else { return Ok(None) };
            (inside, taken) = arguments;
        }
        let depth = expansion.depth + 1;
        if word.class == Class::Command {
            expansion.skip(taken);
            return self.call_function(word.text, inside, depth, line).map(Some);
        }
        if let Some((unit, is_big_endian)) = unicode {
            expansion.skip(taken);
            let string = self.expand_within(inside, depth, line)?;
            return self.unicode(&string, unit, is_big_endian, line).map(Some);
        }
        let mut arguments = takes_arguments.then(|| split_at_commas(&inside, usize::MAX));
        let fitting = self.defines_named(word.text).find(|define| define.takes(arguments.as_ref().map(Vec::len)));
        let is_active = |define: &&Rc<Define>| expansion.active.iter().any(|active| Rc::ptr_eq(active, define));
        let Some(define) = fitting.filter(|define| !is_active(define)).cloned() else { return Ok(None) };
        if expansion.active.len() >= limits::NESTING {
            return Err(too_deep(line));
        }
        if let Some(count) = define.count().filter(|_| define.is_greedy()) {
            arguments = Some(split_at_commas(&inside, count));
        }
        let body = self.substitute(&define, word, &arguments.unwrap_or_default(), depth, line)?;
        expansion.skip(taken);
        expansion.input.push(Word { class: Class::End, ..word });
        expansion.active.push(define);
        Ok(Some(body))
    }

    fn substitute(
        &mut self,
        define: &Define,
        call: Word,
        arguments: &[&[Word]],
        depth: usize,
        line: Span,
    ) -> Result<Vec<Word>> {
        let mut body = Vec::with_capacity(define.body.len());
        for word in &define.body {
            let first = body.len();
            match (word.class, &define.parameters) {
                (Class::Argument(index), Some(parameters)) => {
                    let argument = arguments[usize::from(index)];
                    match parameters[usize::from(index)] {
                        Parameter::Text | Parameter::Greedy => body.extend_from_slice(argument),
                        Parameter::Evaluated => body.extend(self.function("eval", argument.to_vec(), depth, line)?),
                        Parameter::Quoted => body.extend(self.function("str", argument.to_vec(), depth, line)?),
                    }
                }
                (Class::OwnName, _) if self.names.text(word.text) == b"%?" => body.push(call),
                (Class::OwnName, _) => body.push(Word { text: define.name, ..call }),
                _ => body.push(*word),
            }
            if let Some(first) = body.get_mut(first) {
                first.is_spaced = word.is_spaced;
            }
            if body.len() > limits::EXPANDED_LINE_LENGTH.max(define.body.len()) {
                return Err(expansion_overflow(line, Overflow::LineLength));
            }
        }
        Ok(body)
    }

    /// Joins the neighbours of each `%+`, and names and numbers that touch. Says whether there were any.
    fn paste(&mut self, words: &mut Vec<Word>, line: Span) -> Result<bool> {
        let touch = |one: &Word, next: &Word| {
            one.class == Class::Name && matches!(next.class, Class::Name | Class::Number) && !next.is_spaced
        };
        // In the body of an `%xdefine`, a parameter has nothing to be joined with yet.
        let is_ready = |word: &Word| !matches!(word.class, Class::Argument(_));
        let has_joint = words.iter().any(|word| word.class == Class::Paste)
            || words.windows(2).any(|pair| touch(&pair[0], &pair[1]));
        if !has_joint || !words.iter().all(is_ready) {
            return Ok(false);
        }
        let mut follows_paste = false;
        words.retain_mut(|word| {
            word.is_spaced &= !follows_paste;
            follows_paste = word.class == Class::Paste;
            !follows_paste
        });
        *words = self.rejoin(words, line)?;
        Ok(true)
    }
}

fn too_deep(line: Span) -> crate::diagnostic::Problem {
    past_limit(line, limits::NESTING, "macros of one line within each other")
}
