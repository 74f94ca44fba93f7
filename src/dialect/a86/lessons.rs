//! What one reading of the source tells the next.
//!
//! A86 must guess what a name further down will be, and gives up if it guessed wrong: `MOV AX,COUNT` is taken to load a
//! constant, so `COUNT DW ?` below it is an error. Here the wrong guess is noted, and the source is read again with the
//! name's kind known. A program that A86 accepts teaches nothing, and keeps A86's bytes.
//!
//! A386 is told from A86 in the same way. Its words are free for A86 programs to define, so it is taken to be meant
//! only when one of them is used and never defined.

use rustc_hash::{FxHashMap, FxHashSet};

use super::term::Term;
use crate::diagnostic::{Problem, codes};
use crate::lex::Name;
use crate::source::Span;

/// A name, and how many times it has been defined before.
pub type Incarnation = (Name, u32);

#[derive(Default)]
pub struct Lessons {
    /// Each with the place of its definition. Only their kinds count, and not their numbers.
    foreseen: FxHashMap<Incarnation, (Term, Span)>,
    /// Reserved words that the program tries to define. Their uses are the same mistake, and draw no error.
    misnamed: FxHashSet<Name>,
    is_a386: bool,
    /// The words of A386 that the program defines as names.
    claimed: FxHashSet<Name>,
    /// Where this reading first learnt something.
    news: Option<Span>,
}

impl Lessons {
    pub fn foreseen(&self, incarnation: Incarnation) -> Option<(Term, Span)> {
        self.foreseen.get(&incarnation).copied()
    }

    pub fn foresee(&mut self, incarnation: Incarnation, term: Term, at: Span) {
        let shape = Term { number: 0, unknown: None, ..term };
        if self.foreseen.insert(incarnation, (shape, at)).is_none_or(|(earlier, _)| earlier != shape) {
            self.news.get_or_insert(at);
        }
    }

    pub fn is_misnamed(&self, name: Name) -> bool {
        self.misnamed.contains(&name)
    }

    pub fn note_misnamed(&mut self, name: Name, at: Span) {
        if self.misnamed.insert(name) {
            self.news.get_or_insert(at);
        }
    }

    pub fn is_a386(&self) -> bool {
        self.is_a386
    }

    /// All else that was learnt came of misreading A386's words as names.
    pub fn note_a386(&mut self, at: Span) {
        if !self.is_a386 {
            *self = Lessons { is_a386: true, news: Some(at), ..Lessons::default() };
        }
    }

    pub fn is_claimed(&self, name: Name) -> bool {
        self.claimed.contains(&name)
    }

    pub fn claim(&mut self, name: Name, at: Span) {
        if self.claimed.insert(name) {
            self.news.get_or_insert(at);
        }
    }

    pub fn take_news(&mut self) -> Option<Span> {
        self.news.take()
    }

    pub fn unsettled(at: Span) -> Problem {
        let problem = codes::UNSETTLED.at(at, "what this name stands for changes each time the source is read");
        problem.help("define it above the lines that use it")
    }
}
