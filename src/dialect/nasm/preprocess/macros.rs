//! Macros of many lines, and `%rep`.
//!
//! Macros may share a name if they take different numbers of parameters. A line that fits none of them is no call, and
//! nor is one inside the macro itself: that is how a macro called `push` can use the instruction.

use std::ops::RangeInclusive;
use std::rc::Rc;

use arrayvec::ArrayVec;

use super::body::{Body, BodyLine};
use super::word::Word;
use super::{Lines, MACRO, Reader};
use crate::diagnostic::{Problem, Result, codes};
use crate::dialect::nasm::keyword::Keyword;
use crate::lex::{Kind, Name, Token, span_of};
use crate::program::SymbolKind;
use crate::source::Span;

pub struct Macro {
    heading: Heading,
    ignores_case: bool,
    is_recursive: bool,
    takes_label: bool,
    body: Rc<Body>,
}

/// `name 1-3+ defaults`
struct Heading {
    name: Name,
    at: Span,
    counts: RangeInclusive<usize>,
    /// Whether the last parameter takes the rest of the line, commas and all.
    is_greedy: bool,
    defaults: Vec<Span>,
}

/// A call that is being expanded.
pub struct Call {
    called: Rc<Macro>,
    pub name: Span,
    pub at: Span,
    pub label: Option<Span>,
    pub arguments: Vec<Span>,
    rotation: usize,
    /// What `%%` stands for.
    pub local_prefix: ArrayVec<u8, 16>,
}

impl Call {
    /// Counted from 1. One that was not given is empty.
    pub fn argument(&self, number: i32) -> Span {
        match (number as usize).checked_sub(1).filter(|&index| index < self.arguments.len()) {
            Some(index) if self.rotation == 0 => self.arguments[index],
            Some(index) => self.arguments[(index + self.rotation) % self.arguments.len()],
            None => Span::default(),
        }
    }
}

impl Macro {
    fn takes(&self, count: usize) -> bool {
        self.heading.counts.contains(&count) || (self.heading.is_greedy && count > *self.heading.counts.end())
    }
}

/// Commas part the arguments of a call, except within braces. The last of `most` takes the rest of the line.
fn split_arguments(tokens: &[Token], most: usize) -> Vec<Span> {
    let mut depth = 0;
    let splits = |token: &Token| {
        depth += i32::from(token.kind == Kind::OpenBrace) - i32::from(token.kind == Kind::CloseBrace);
        depth <= 0 && token.kind == Kind::Comma
    };
    let text = |tokens: &[Token]| match tokens {
        [Token { kind: Kind::OpenBrace, .. }, rest @ ..] => {
            span_of(&rest[..rest.iter().rposition(|token| token.kind == Kind::CloseBrace).unwrap_or(rest.len())])
        }
        _ => span_of(tokens),
    };
    let most = if tokens.is_empty() { 0 } else { most };
    tokens.splitn(most, splits).map(|part| text(part).unwrap_or_default()).collect()
}

impl Reader<'_> {
    /// Stores the lines up to the directive that ends the block. Blocks of the same kind may lie within it.
    fn collect(&mut self, opens: &[&str], closes: &[&str], at: Span) -> Result<Body> {
        let (mut body, mut depth) = (Body::default(), 1);
        while let Some((line, directive)) = self.pass_over_line()? {
            depth += i32::from(opens.contains(&&*directive)) - i32::from(closes.contains(&&*directive));
            if depth == 0 {
                return Ok(body);
            }
            body.lines.push(BodyLine::new(self.sources, line));
        }
        self.diagnostics.push(codes::UNBALANCED_BLOCK.at(at, format!("this has no `%{}`", closes[0])));
        // It has swallowed the rest of the file, and with it the names that the lines above use.
        self.diagnostics.stop();
        Ok(Body::default())
    }

    pub(super) fn define_long_macro(&mut self, directive: &str, words: Result<Vec<Word>>, line: Span) -> Result<()> {
        let heading = words.and_then(|words| self.heading(&words, line));
        let body = self.collect(&["macro", "imacro", "rmacro", "irmacro"], &["endmacro", "endm"], line)?;
        let (heading, ignores_case, is_recursive) =
            (heading?, directive.starts_with('i'), directive.ends_with("rmacro"));
        let folded = self.names.folded(heading.name);
        self.lister.define(self.names.text(heading.name), line, None);
        self.mark(folded, MACRO);
        let rivals = self.preprocessor.macros.entry(folded).or_default();
        let shape = |heading: &Heading| (heading.name, heading.counts.clone(), heading.is_greedy);
        rivals.retain(|old| shape(&old.heading) != shape(&heading));
        let takes_label = body.takes_label();
        rivals.push(Rc::new(Macro { heading, ignores_case, is_recursive, takes_label, body: Rc::new(body) }));
        let work = rivals.len();
        self.charge(0, work, line)
    }

    fn heading(&mut self, words: &[Word], line: Span) -> Result<Heading> {
        let mut tokens = Vec::new();
        let words = words
            .split_first()
            .map(|(name, rest)| Ok::<_, Problem>([vec![*name], self.expand(rest.to_vec(), line)?].concat()));
        self.add_words(&words.transpose()?.unwrap_or_default(), line, &mut tokens)?;
        let malformed = || {
            let problem = codes::SYNTAX.at(line, "a macro needs a name, and then the number of its parameters");
            problem.help("write it as in `%macro print 1`; the parameters are then `%1`, `%2` and so on")
        };
        let count = |token: &Token| match token.kind {
            Kind::Star => Some(usize::MAX),
            _ => self.sources.quote(token.span).trim_end_matches('.').parse::<u16>().ok().map(usize::from),
        };
        let (name, least, most, rest) = match &tokens[..] {
            [name, least, Token { kind: Kind::Minus, .. }, most, rest @ ..] => (name, count(least), count(most), rest),
            [name, least, rest @ ..] => (name, count(least), count(least), rest),
            _ => return Err(malformed()),
        };
        let counts = least.zip(most).filter(|(least, most)| least <= most && name.name != Name::NONE);
        let (least, most) = counts.ok_or_else(malformed)?;
        let is_greedy = rest.first().is_some_and(|first| first.kind == Kind::Plus);
        let rest = &rest[usize::from(is_greedy)..];
        let is_unlisted =
            |token: &Token| matches!(self.names.text(self.names.folded(token.name)), b".nolist" | b"nolist");
        let rest = &rest[usize::from(rest.first().is_some_and(is_unlisted))..];
        let defaults = split_arguments(rest, if is_greedy { most - least } else { usize::MAX });
        Ok(Heading { name: name.name, at: line, counts: least..=most, is_greedy, defaults })
    }

    pub(super) fn remove_macro(&mut self, words: &[Word], line: Span) -> Result<()> {
        let heading = self.heading(words, line)?;
        if let Some(macros) = self.preprocessor.macros.get_mut(&self.names.folded(heading.name)) {
            macros.retain(|old| {
                !(old.heading.counts == heading.counts && (old.ignores_case || old.heading.name == heading.name))
            });
        }
        Ok(())
    }

    /// For `%ifmacro`: whether a macro of this name takes any of these numbers of parameters.
    pub(super) fn has_macro(&mut self, words: &[Word], line: Span) -> Result<bool> {
        if let [name] = words {
            return Ok(self.macros_named(name.text).next().is_some());
        }
        let Heading { name, counts, is_greedy, .. } = self.heading(words, line)?;
        let starts_within = |old: &Macro| {
            counts.contains(old.heading.counts.start()) || (is_greedy && old.heading.counts.start() > counts.end())
        };
        Ok(self.macros_named(name).any(|old| old.takes(*counts.start()) || starts_within(old)))
    }

    /// The newest comes first.
    fn macros_named(&self, name: Name) -> impl Iterator<Item = &Rc<Macro>> {
        let macros = self.preprocessor.macros.get(&self.names.folded(name)).into_iter().flatten().rev();
        macros.filter(move |found| found.ignores_case || found.heading.name == name)
    }

    pub(in crate::dialect::nasm) fn macro_names(&self) -> Vec<String> {
        let macros = self.preprocessor.macros.values().flatten();
        let mut names: Vec<String> = macros.map(|found| self.names.quote(found.heading.name).into_owned()).collect();
        names.sort();
        names
    }

    /// Opens the macro that a line calls, if it calls one. Any word before the macro's name is a label.
    pub(super) fn call_macro(&mut self, tokens: &[Token]) -> Result<bool> {
        let has_colon = tokens.get(1).is_some_and(|second| second.kind == Kind::Colon);
        for start in [0, 1 + usize::from(has_colon)].into_iter().filter(|_| tokens[0].name != Name::NONE) {
            let Some((called, arguments)) = self.fitting_macro(&tokens[start.min(tokens.len())..]) else { continue };
            let (label, at) = ((start != 0).then_some(tokens[0]), span_of(&tokens[start..]).unwrap_or_default());
            if let Some(label) = label.filter(|_| !called.takes_label) {
                self.label_of_call(label, has_colon);
            }
            self.lister.call(self.names.text(called.heading.name), at);
            let body = Rc::clone(&called.body);
            self.preprocessor.open(Lines::Body { body, next: 0, called_at: at, turns_left: None }, at)?;
            let (name, label, local_prefix) =
                (tokens[start].span, label.map(|label| label.span), self.preprocessor.next_prefix());
            self.charge(0, arguments.len(), at)?;
            self.preprocessor.calls.push(Call { called, name, at, label, arguments, rotation: 0, local_prefix });
            return Ok(true);
        }
        Ok(false)
    }

    fn label_of_call(&mut self, label: Token, has_colon: bool) {
        if !has_colon && matches!(self.names.keyword(label.name), Keyword::Mnemonic(_)) {
            let message =
                format!("`{}` is taken for a label, because a macro's name follows it", self.names.quote(label.name));
            self.diagnostics.push(codes::LONE_WORD.at(label.span, message).help("a macro is called by its name alone"));
        }
        self.line_start = None;
        let defined = self.define_label(label.name, label.span, SymbolKind::Label);
        self.diagnostics.keep(defined);
    }

    fn fitting_macro(&self, tokens: &[Token]) -> Option<(Rc<Macro>, Vec<Span>)> {
        let (name, rest) = tokens.split_first()?;
        if self.preprocessor.uses_of(self.names.folded(name.name)) & MACRO == 0 {
            return None;
        }
        let is_open = |found: &Rc<Macro>| {
            !found.is_recursive && self.preprocessor.calls.iter().any(|call| Rc::ptr_eq(&call.called, found))
        };
        let taking = |count| self.macros_named(name.name).find(|found| found.takes(count) && !is_open(found));
        let mut arguments = split_arguments(rest, usize::MAX);
        let ends_in_comma = rest.last().is_some_and(|last| last.kind == Kind::Comma);
        let called = match taking(arguments.len()) {
            Some(called) => called,
            None if ends_in_comma => taking(arguments.len() - 1)?,
            // `inner %1` still has one argument, for the choice of a macro, when `%1` is empty.
            None if rest.is_empty()
                && self.is_in_macro()
                && self.sources.text(Span::new(name.span.end, name.span.end + 1)) == b" " =>
            {
                taking(1)?
            }
            None => return None,
        };
        let Heading { counts, defaults, is_greedy, .. } = &called.heading;
        if *is_greedy && arguments.len() > *counts.end() {
            arguments = split_arguments(rest, *counts.end());
        } else if ends_in_comma && (defaults.is_empty() || arguments.len() > *counts.start()) {
            arguments.pop();
        }
        arguments.extend(defaults.iter().skip(arguments.len().saturating_sub(*counts.start())));
        Some((Rc::clone(called), arguments))
    }

    /// The error for a line that starts with a macro's name, and was no call of it.
    pub(in crate::dialect::nasm) fn wrong_call(&self, tokens: &[Token]) -> Option<Problem> {
        let (name, given) = (&tokens[0], split_arguments(&tokens[1..], usize::MAX).len());
        let found = self.macros_named(name.name).next()?;
        let text = self.names.quote(name.name);
        if self.macros_named(name.name).any(|found| found.takes(given)) {
            let problem = codes::MACRO_ARGUMENT.at(name.span, format!("`{text}` is not expanded inside itself"));
            return Some(problem.help("repeat with `%rep`, or define the macro with `%rmacro`"));
        }
        let counts = match (*found.heading.counts.start(), *found.heading.counts.end()) {
            (least, most) if most == usize::MAX || found.heading.is_greedy => format!("{least} or more parameters"),
            (1, 1) => "1 parameter".to_owned(),
            (least, most) if least == most => format!("{least} parameters"),
            (least, most) => format!("from {least} to {most} parameters"),
        };
        let problem =
            codes::MACRO_ARGUMENT.at(span_of(tokens)?, format!("`{text}` takes {counts}, and is given {given}"));
        let problem = problem.label(found.heading.at, "defined here");
        Some(if given > *found.heading.counts.end() {
            problem.help("braces keep commas in one parameter: `{1, 2}`")
        } else {
            problem
        })
    }

    pub(super) fn rotate(&mut self, steps: i64, line: Span) -> Result<()> {
        let call = self.preprocessor.calls.last_mut();
        let call = call.ok_or_else(|| codes::MISPLACED.at(line, "`%rotate` has a meaning only inside a macro"))?;
        call.rotation += steps.rem_euclid(call.arguments.len().max(1) as i64) as usize;
        Ok(())
    }

    pub(super) fn repeat(&mut self, count: Result<i64>, line: Span) -> Result<()> {
        let body = Rc::new(self.collect(&["rep"], &["endrep"], line)?);
        let Ok(turns_left) = u64::try_from(count?.saturating_sub(1)) else { return Ok(()) };
        if body.lines.is_empty() {
            return self.charge(turns_left.try_into().unwrap_or(usize::MAX), 0, line);
        }
        self.preprocessor.open(Lines::Body { body, next: 0, called_at: line, turns_left: Some(turns_left) }, line)
    }

    /// `%exitrep` and `%exitmacro`.
    pub(super) fn leave(&mut self, is_repeat: bool, line: Span) -> Result<()> {
        let is_wanted =
            |lines: &Lines| matches!(lines, Lines::Body { turns_left, .. } if turns_left.is_some() == is_repeat);
        let outside = || {
            codes::MISPLACED.at(line, format!("there is no {} to leave", if is_repeat { "`%rep`" } else { "macro" }))
        };
        let depth = self.preprocessor.frames.iter().rposition(|frame| is_wanted(&frame.lines)).ok_or_else(outside)?;
        while self.preprocessor.frames.len() > depth {
            self.preprocessor.close();
        }
        Ok(())
    }
}
