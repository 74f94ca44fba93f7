//! Errors and warnings as data.
//!
//! Any stage can make a [`Diagnostic`]: a named kind, a sentence, the place, and whatever helps to mend it. Nothing
//! here knows about files or terminals; `report` turns diagnostics into text.

pub mod codes;

use crate::limits;
use crate::source::{Overflow, Span};

/// Whether a message stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// No program is made.
    Error,
    /// The program is made, but may not do what was meant.
    Warning,
}

/// One kind of message. The manual's list is made from these.
#[derive(Debug, PartialEq, Eq)]
pub struct Code {
    pub name: &'static str,
    pub severity: Severity,
    pub meaning: &'static str,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub code: &'static Code,
    pub message: String,
    pub span: Span,
    /// Other places that take part, such as the declaration that this use clashes with.
    pub labels: Vec<(Span, String)>,
    pub help: Vec<String>,
    pub fixes: Vec<Fix>,
}

/// Text that, put in place of `span`, mends the error.
#[derive(Clone, Debug)]
pub struct Fix {
    pub span: Span,
    pub replacement: String,
}

/// Boxed, so that the results of the hot paths stay small.
pub type Problem = Box<Diagnostic>;
pub type Result<T> = std::result::Result<T, Problem>;

impl Code {
    #[cold]
    pub fn at(&'static self, span: Span, message: impl Into<String>) -> Problem {
        let message = message.into();
        Box::new(Diagnostic { code: self, message, span, labels: Vec::new(), help: Vec::new(), fixes: Vec::new() })
    }
}

impl Diagnostic {
    pub fn label(mut self: Box<Self>, span: Span, text: impl Into<String>) -> Problem {
        self.labels.push((span, text.into()));
        self
    }

    pub fn help(mut self: Box<Self>, text: impl Into<String>) -> Problem {
        self.help.push(text.into());
        self
    }

    pub fn fix(mut self: Box<Self>, span: Span, replacement: impl Into<String>) -> Problem {
        self.fixes.push(Fix { span, replacement: replacement.into() });
        self
    }

    pub fn is_error(&self) -> bool {
        self.code.severity == Severity::Error
    }
}

/// The error for passing one of [`limits`]. It ends the reading of the source.
pub fn past_limit(span: Span, limit: usize, what: &str) -> Problem {
    codes::LIMIT_EXCEEDED.at(span, format!("this passes the limit of {limit} {what}"))
}

pub fn expansion_overflow(span: Span, overflow: Overflow) -> Problem {
    match overflow {
        Overflow::Lines => past_limit(span, limits::EXPANDED_LINES, "expanded lines"),
        Overflow::Text => past_limit(span, limits::EXPANDED_TEXT, "bytes of expanded text"),
        Overflow::LineLength => past_limit(span, limits::EXPANDED_LINE_LENGTH, "bytes in an expanded line"),
    }
    .help("look for a macro, a loop or an include that never ends")
}

/// The messages of a build, in the order they were found.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
    stopped: bool,
}

impl Diagnostics {
    /// Warnings beyond this many are dropped: a loop can repeat one without end.
    const MOST_WARNINGS: usize = 10_000;

    pub fn push(&mut self, problem: impl Into<Problem>) {
        let problem: Problem = problem.into();
        if self.stopped || (!problem.is_error() && self.list.len() >= Self::MOST_WARNINGS) {
            return;
        }
        self.errors += usize::from(problem.is_error());
        self.stopped = problem.code == &codes::LIMIT_EXCEEDED;
        if self.errors > limits::ERRORS {
            let message = format!("stopped after {} errors", limits::ERRORS);
            self.list.push(*codes::TOO_MANY_ERRORS.at(problem.span, message));
            self.stopped = true;
        } else {
            self.list.push(*problem);
        }
    }

    /// Keeps the error of a failed step, so that the caller can go on without its result.
    pub fn keep<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|problem| self.push(problem)).ok()
    }

    pub fn append(&mut self, other: Diagnostics) {
        other.list.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }

    /// Gives up on the rest of the source, after an error that would make every later line wrong.
    pub fn stop(&mut self) {
        self.stopped = true;
    }

    /// Whether reading on is pointless: a limit was passed, or there are too many errors.
    #[inline]
    pub fn is_stopped(&self) -> bool {
        self.stopped
    }

    pub fn has_passed_limit(&self) -> bool {
        self.list.last().is_some_and(|last| last.code == &codes::LIMIT_EXCEEDED)
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic> {
        self.list.iter()
    }
}
