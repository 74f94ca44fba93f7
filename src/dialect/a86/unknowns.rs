//! Values that depend on something further down.
//!
//! A name that is used before its definition is an [`Unknown`], and so is each operation on one. When the name is
//! defined, its value flows to the operations that wait for it, and from those to the next. Every operation is done
//! once, without recursion; one that waits for itself is simply never done.

use super::operator::Operation;
use super::term::Term;
use crate::diagnostic::Diagnostics;
use crate::x86::Width;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unknown(u32);

#[derive(Default)]
pub struct Unknowns {
    entries: Vec<Entry>,
}

struct Entry {
    state: State,
    waiters: Vec<Unknown>,
}

enum State {
    Undefined,
    Same(Unknown),
    Waiting(Operation),
    Known(Term),
}

impl Unknowns {
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// One that [`Unknowns::define`] will be called for.
    pub fn add(&mut self) -> Unknown {
        self.entries.push(Entry { state: State::Undefined, waiters: Vec::new() });
        Unknown(self.entries.len() as u32 - 1)
    }

    /// The result of an operation that has an unknown term.
    pub fn add_result(&mut self, operation: Operation) -> Unknown {
        let result = self.add();
        for unknown in operation.left.unknown.into_iter().chain(operation.right.unknown) {
            self.entry(unknown).waiters.push(result);
        }
        self.entry(result).state = State::Waiting(operation);
        result
    }

    /// The term, with its value put in if that is known by now.
    pub fn latest(&self, term: Term) -> Term {
        term.unknown.and_then(|unknown| self.value(unknown)).unwrap_or(term)
    }

    pub fn value(&self, unknown: Unknown) -> Option<Term> {
        match self.entries[unknown.0 as usize].state {
            State::Known(term) => Some(term),
            _ => None,
        }
    }

    pub fn define(&mut self, unknown: Unknown, term: Term, width: Width, diagnostics: &mut Diagnostics) {
        let term = self.latest(term);
        if let Some(other) = term.unknown {
            self.entry(unknown).state = State::Same(other);
            return self.entry(other).waiters.push(unknown);
        }
        self.entry(unknown).state = State::Known(term);
        let mut ready = std::mem::take(&mut self.entry(unknown).waiters);
        while let Some(waiter) = ready.pop() {
            let value = match self.entries[waiter.0 as usize].state {
                State::Same(other) => self.value(other),
                State::Waiting(operation) => {
                    let (left, right) = (self.latest(operation.left), self.latest(operation.right));
                    left.unknown.or(right.unknown).is_none().then(|| {
                        diagnostics.keep(Operation { left, right, ..operation }.result(width)).unwrap_or(Term::BROKEN)
                    })
                }
                State::Undefined | State::Known(_) => None,
            };
            if let Some(value) = value {
                self.entry(waiter).state = State::Known(value);
                ready.append(&mut self.entry(waiter).waiters);
            }
        }
    }

    fn entry(&mut self, unknown: Unknown) -> &mut Entry {
        &mut self.entries[unknown.0 as usize]
    }
}
