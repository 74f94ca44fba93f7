//! A86 and A386.
//!
//! A86 reads its source once. Each statement gets its final size from what is known at its line, and the numbers that
//! lie further down are patched in later. So does this front end: it uses no slots and no elastic jumps.
//!
//! A line goes from tokens to `terminals`, through the grammar to a `tree`, and is carried out by `statement`. Its
//! expressions become `term`s; those that look ahead wait among the `unknowns`. Macros are text, and come first.
//!
//! The source is read again only where A86 itself would have refused it: see `lessons`.

mod conditional;
mod data;
mod evaluate;
mod expansion;
mod field;
mod instruction;
mod jump;
mod lessons;
mod location;
mod macros;
mod mistake;
mod number;
mod operator;
mod reader;
mod shorthand;
mod statement;
mod symbols;
mod term;
mod terminals;
mod tree;
mod unknowns;
mod words;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar,
    "/a86.rs"
);

use super::{FrontEnd, Input};
use crate::diagnostic::Diagnostics;
use crate::lex::Names;
use crate::limits;
use crate::program::Program;
use crate::source::Sources;
use lessons::Lessons;
use reader::Reader;

pub struct A86;

impl FrontEnd for A86 {
    fn read(&mut self, input: Input, sources: &mut Sources, program: &mut Program, diagnostics: &mut Diagnostics) {
        let (mut names, mut lessons) = (Names::default(), Lessons::default());
        for reading in 1.. {
            let mut found = Reader::new(input, sources, program, &mut names, &mut lessons).read();
            let is_last = reading == limits::READINGS;
            match lessons.take_news() {
                Some(_) if !is_last && !found.has_passed_limit() => *program = Program::new(program.record.is_whole()),
                news => {
                    news.into_iter().for_each(|span| found.push(Lessons::unsettled(span)));
                    return diagnostics.append(found);
                }
            }
        }
    }
}
