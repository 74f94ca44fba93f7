//! The names that a program defines, and those that it uses first.
//!
//! There is one scope. A *local* name (`L1`, or one first set with `=`) may be defined again and again: `L1` is its
//! latest definition and `>L1` its next. Any other name may be defined twice only if both times agree.

use std::rc::Rc;

use super::macros::Step;
use super::operator::{Operator, unsigned_if_narrow};
use super::reader::Reader;
use super::term::{Address, Kind, Term};
use super::tree::Named;
use super::unknowns::Unknown;
use super::words::Word;
use crate::diagnostic::{Problem, Result, codes};
use crate::dialect::common::undefined_symbol;
use crate::lex::{Name, is_name_byte};
use crate::source::Span;
use crate::x86::Size;

#[derive(Clone)]
pub enum Meaning {
    Value(Term),
    /// Another name for a reserved word.
    Word(Word),
    Interrupt(u8),
    Macro(Rc<[Step]>),
}

#[derive(Default)]
pub struct Symbols {
    /// By the number of the name in lower case.
    table: Vec<Symbol>,
    /// Definitions that were waited for and must wait in turn. A cycle is made of these.
    chained: Vec<(Unknown, Named)>,
}

#[derive(Default)]
pub struct Symbol {
    pub definition: Option<(Meaning, Span)>,
    pub awaited: Option<Awaited>,
    pub is_mentioned: bool,
    pub is_variable: bool,
    definitions: u32,
}

/// The next definition of a name that has been used.
pub struct Awaited {
    unknown: Unknown,
    first_use: Named,
    is_marked_ahead: bool,
    /// The size that a line has given it, which later lines keep to.
    pub size: Option<Size>,
    guess: Option<Guess>,
}

/// What an instruction had to take a name to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Guess {
    Constant,
    /// A variable of any size.
    Memory,
    Variable(Size),
    /// Nothing that it could be taken for would do.
    Failed,
}

impl Meaning {
    fn term(&self) -> Term {
        match *self {
            Meaning::Value(term) => term,
            Meaning::Word(Word::Register(register)) => Term::of(Kind::Register(register)),
            _ => Term::of(Kind::Other),
        }
    }
}

impl Reader<'_> {
    pub fn symbol(&mut self, name: Name) -> &mut Symbol {
        let index = self.names.folded(name).index();
        if index >= self.symbols.table.len() {
            self.symbols.table.resize_with(index + 1, Symbol::default);
        }
        &mut self.symbols.table[index]
    }

    pub fn meaning(&self, name: Name) -> Option<&Meaning> {
        Some(&self.symbols.table.get(self.names.folded(name).index())?.definition.as_ref()?.0)
    }

    /// What a name stands for, if it has been defined.
    pub fn value_of(&self, name: Name) -> Option<Term> {
        self.meaning(name).map(|meaning| self.unknowns.latest(meaning.term()))
    }

    fn is_local(&mut self, name: Name) -> bool {
        let rest = self.names.text(name).get(1..).unwrap_or_default();
        let is_numbered = !rest.is_empty() && rest.iter().all(u8::is_ascii_digit);
        is_numbered || self.symbol(name).is_variable
    }

    /// What an earlier reading found the next definition of a name to be, and where.
    pub fn foreseen(&mut self, name: Name) -> Option<(Term, Span)> {
        let definitions = self.symbol(name).definitions;
        self.lessons.foreseen((self.names.folded(name), definitions))
    }

    /// What a use of a name comes to, and whether its kind is only a guess.
    pub fn look_up(&mut self, used: Named, is_marked_ahead: bool) -> Result<(Term, bool)> {
        let Named { name, span } = used;
        self.lister.mention(self.names.text(name), span, false);
        self.symbol(name).is_mentioned = true;
        if is_marked_ahead && !self.is_local(name) {
            let message = format!("`>` goes only before a local name, and `{}` is not one", self.names.quote(name));
            let help =
                "a local name is a letter and digits, as `L1` is; any other needs no `>`; \"greater than\" is GT";
            return Err(codes::LOCAL_NAME.at(span, message).help(help).fix(span, self.names.quote(name)));
        }
        match (&self.symbol(name).awaited, is_marked_ahead) {
            (&Some(Awaited { is_marked_ahead: true, first_use, .. }), false) => {
                let text = self.names.quote(name);
                let problem = codes::LOCAL_NAME.at(span, format!("it is not clear which `{text}` this is"));
                let help =
                    format!("write `>{text}` for that one too; to reach one above, give one of them another name");
                return Err(problem.label(first_use.span, "this still waits for the next one").help(help));
            }
            (None, false) => {
                if let Some(term) = self.value_of(name) {
                    return Ok((term, false));
                }
            }
            _ => {}
        }
        self.program.note_forward_reference(span);
        self.forward_names.push(name);
        let foreseen = self.foreseen(name).map(|(term, _)| term);
        let Awaited { unknown, size, guess, .. } = *self.await_definition(used, is_marked_ahead);
        let address = Address { size, size_yields: !matches!(guess, Some(Guess::Variable(_))), ..Address::default() };
        let variable = size.map(|_| Term::of(Kind::Memory(address)));
        let term = Term { unknown: Some(unknown), ..foreseen.or(variable).unwrap_or(Term::number(0)) };
        Ok((term, foreseen.is_none()))
    }

    pub fn await_definition(&mut self, first_use: Named, is_marked_ahead: bool) -> &mut Awaited {
        let awaited = self.symbol(first_use.name).awaited.take().unwrap_or_else(|| Awaited {
            unknown: self.unknowns.add(),
            first_use,
            is_marked_ahead,
            size: None,
            guess: None,
        });
        self.symbol(first_use.name).awaited.insert(awaited)
    }

    pub fn guess(&mut self, name: Name, guess: Guess) {
        let Some(awaited) = &mut self.symbol(name).awaited else { return };
        awaited.guess = Some(match (awaited.guess.unwrap_or(guess), guess) {
            (Guess::Memory, sized @ Guess::Variable(_)) | (sized @ Guess::Variable(_), Guess::Memory) => sized,
            (earlier, _) if earlier == guess => guess,
            _ => Guess::Failed,
        });
        if let Guess::Variable(size) = guess {
            awaited.size = Some(size);
        }
    }

    /// A size letter on a name holds for the lines that follow, unless one has already counted on something else.
    pub fn remember_size(&mut self, name: Name, size: Size) {
        if let Some(awaited @ Awaited { guess: None | Some(Guess::Memory), .. }) = &mut self.symbol(name).awaited {
            awaited.size = Some(size);
        }
    }

    pub fn define(&mut self, named: Named, meaning: Meaning) -> Result<()> {
        let meaning = match meaning {
            Meaning::Value(term) if term.kind != Kind::Real => {
                Meaning::Value(Term { number: unsigned_if_narrow(term.number, self.arithmetic()), ..term })
            }
            other => other,
        };
        if !self.is_local(named.name)
            && let Some((earlier, span)) = self.symbol(named.name).definition.clone()
        {
            return self.check_agreement(named, &meaning, &earlier, span);
        }
        let term = meaning.term();
        self.note_definition(named, term);
        if let Meaning::Macro(_) = meaning {
            self.lister.define(self.names.text(named.name), named.span, None);
        }
        let outcome = match self.symbol(named.name).awaited.take() {
            Some(awaited) => self.satisfy(&awaited, named, term),
            None => Ok(()),
        };
        let symbol = self.symbol(named.name);
        (symbol.definition, symbol.is_mentioned) = (Some((meaning, named.span)), true);
        symbol.definitions += 1;
        outcome
    }

    fn check_agreement(&mut self, named: Named, meaning: &Meaning, earlier: &Meaning, earlier_at: Span) -> Result<()> {
        let agrees = match (earlier, meaning) {
            (&Meaning::Value(earlier), &Meaning::Value(term)) => {
                self.apply(Operator::Same, earlier, term, named.span).is_ok()
            }
            (Meaning::Word(earlier), Meaning::Word(word)) => earlier == word,
            (Meaning::Interrupt(earlier), Meaning::Interrupt(number)) => earlier == number,
            _ => false,
        };
        if agrees {
            return Ok(());
        }
        let message = format!("`{}` is already defined", self.names.quote(named.name));
        let problem = codes::DUPLICATE_SYMBOL.at(named.span, message).label(earlier_at, "the first definition");
        Err(problem.help("only a local name, such as `L1`, and a name first set with `=` can change"))
    }

    /// Hands a definition to the lines that waited for it, and learns from any that guessed wrong.
    fn satisfy(&mut self, awaited: &Awaited, named: Named, term: Term) -> Result<()> {
        // A86 makes 0 of a segment that is named before it is opened.
        let mut term = if term.kind == Kind::Segment { Term::number(0) } else { term };
        let foreseen = self.foreseen(named.name);
        let is_surprise = match (foreseen, awaited.guess) {
            (Some((foreseen, _)), _) => (foreseen.kind, foreseen.paragraph) != (term.kind, term.paragraph),
            (None, None) => term.has_registers(),
            (None, Some(Guess::Constant)) => term.kind != Kind::Number,
            (None, Some(Guess::Variable(size))) => {
                term.address().is_none_or(|address| address.size != Some(size) || address.has_registers())
            }
            (None, Some(Guess::Memory)) => term.address().is_none() || term.has_registers(),
            (None, Some(Guess::Failed)) => true,
        };
        let mut outcome = Ok(());
        if is_surprise {
            if !matches!(term.kind, Kind::Number | Kind::Memory(_) | Kind::Far | Kind::Broken) {
                let problem = defined_too_late(awaited.first_use.span, term.kind);
                (outcome, term) = (Err(problem.label(named.span, "move this above its first use")), Term::BROKEN);
            }
            let incarnation = (self.names.folded(named.name), self.symbol(named.name).definitions);
            self.lessons.foresee(incarnation, term, named.span);
        }
        if term.unknown.is_some() {
            self.symbols.chained.push((awaited.unknown, named));
        }
        self.settle(awaited.unknown, term);
        outcome
    }

    pub fn settle(&mut self, unknown: Unknown, term: Term) {
        let width = self.arithmetic();
        self.unknowns.define(unknown, term, width, &mut self.diagnostics);
    }

    /// A register of A386 that is never defined as a name shows which assembler the source is for.
    pub fn look_for_a386(&mut self) {
        for Awaited { first_use, .. } in self.symbols.table.iter().filter_map(|symbol| symbol.awaited.as_ref()) {
            let after = Span::new(first_use.span.end, self.sources.region(first_use.span).0.end);
            let next = self.sources.text(after).iter().find(|byte| !b" \t".contains(byte));
            let is_a386 = match self.names.keyword(first_use.name).word {
                Word::Register(_) => true,
                // A lone `P` is likelier to be a variable that was forgotten.
                Word::Mark(_) => next.is_some_and(|&byte| byte == b'[' || is_name_byte(byte)),
                _ => false,
            };
            if is_a386 {
                self.lessons.note_a386(first_use.span);
            }
        }
    }

    pub fn report_undefined(&mut self) {
        let mut undefined: Vec<(Awaited, u32)> = self
            .symbols
            .table
            .iter_mut()
            .filter_map(|symbol| Some((symbol.awaited.take()?, symbol.definitions)))
            .collect();
        undefined.sort_by_key(|(awaited, _)| awaited.first_use.span.start);
        let mut last = None;
        for (Awaited { unknown, first_use, guess, .. }, definitions) in undefined {
            if guess == Some(Guess::Failed) {
                self.lessons.foresee((self.names.folded(first_use.name), definitions), Term::BROKEN, first_use.span);
            }
            if !self.diagnostics.is_stopped() {
                let problem = self.undefined(first_use);
                // The words of a comment that lacks its `;` are one mistake.
                if last.replace(problem.span) != Some(problem.span) {
                    self.diagnostics.push(problem);
                }
            }
            self.settle(unknown, Term::BROKEN);
        }
    }

    /// Once all else is settled, what still waits can only be waiting for itself.
    pub fn report_cycles(&mut self) {
        while let Some((unknown, Named { name, span })) = self.symbols.chained.pop() {
            if self.unknowns.value(unknown).is_none() {
                let message = format!("`{}` is defined in terms of itself", self.names.quote(name));
                self.diagnostics.push(codes::CIRCULAR_DEFINITION.at(span, message));
                self.settle(unknown, Term::BROKEN);
            }
        }
    }

    fn undefined(&mut self, Named { name, span }: Named) -> Problem {
        let above = self.symbol(name).definition.as_ref().map(|(_, span)| *span);
        let text = self.names.quote(name);
        if let Some(above) = above {
            let problem = codes::UNDEFINED_SYMBOL.at(span, format!("no `{text}` is defined below this line"));
            return problem.label(above, "without the `>`, this one would be meant");
        }
        let typed = self.typed(span);
        if let Some(problem) = typed.slip_in_operands() {
            return problem;
        }
        let problem = undefined_symbol(&text, span, None, self.defined_names(|_| true));
        match &text.to_ascii_lowercase()[..] {
            "@data" => problem.help("an A86 program is a .COM, whose DS already points at its data"),
            "size" | "length" => problem.help("A86 has no such operator: TYPE gives the size of a structure"),
            hex if problem.fixes.is_empty() && hex.len() > 1 && hex.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
                problem.help(format!("a hexadecimal number starts with a zero: `0{text}`"))
            }
            _ if problem.help.is_empty() && typed.may_be_text(span) => {
                problem.help("if it is text, it must stand between quotes")
            }
            _ => problem,
        }
    }

    pub fn defined_names(&self, is_wanted: fn(&Meaning) -> bool) -> impl Iterator<Item = std::borrow::Cow<'_, str>> {
        let definitions = self.symbols.table.iter().filter_map(|symbol| symbol.definition.as_ref());
        definitions.filter(move |(meaning, _)| is_wanted(meaning)).map(|&(_, span)| self.sources.quote(span))
    }
}

pub fn defined_too_late(used_at: Span, kind: Kind) -> Problem {
    codes::FORWARD_REFERENCE.at(used_at, format!("this turns out to be {}, which must be defined first", kind.noun()))
}
