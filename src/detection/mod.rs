//! Telling which assembler a source was written for, and building it as that one would.
//!
//! The only sure test of a dialect is to build with it, so the text only tells the [`search`] what to try. A source that TASM
//! accepts is TASM's, and one that opens with NASM's directives is NASM's: those are built once. For any other, a
//! [`survey`] finds the [`markers`] and lists the candidates, and the first that accepts it is taken, unless it does so
//! by overlooking a mistake ([`leniency`]). Where no marker settled it, the choice is a [`guess`], and is compared with
//! the other dialects' [`readings`] so that none differs in silence.

mod guess;
mod leniency;
mod markers;
mod readings;
mod search;
mod statement;
mod survey;

use crate::diagnostic::Diagnostics;
use crate::dialect::Input;
use crate::options::Dialect;
use crate::pipeline::{self, Build};
use crate::source::{Sources, Span, foreign_program};

pub fn build(input: Input, sources: &mut Sources) -> Build {
    let named = input.options.dialect.or_else(|| by_extension(sources));
    let mut build = match named {
        Some(dialect) => pipeline::build(dialect, input, sources),
        None => search::detect(input, sources),
    };
    let main = input.modules[0];
    if (build.executable.is_none() || (named.is_none() && is_meant_for_linker(&build, sources, main)))
        && let Some(problem) = foreign_program(sources, main)
    {
        (build.diagnostics, build.executable) = (Diagnostics::default(), None);
        build.diagnostics.push(problem);
    }
    build
}

fn by_extension(sources: &Sources) -> Option<Dialect> {
    match sources.paths().first()?.extension()?.to_ascii_lowercase().to_str()? {
        "8" | "a86" => Some(Dialect::A86),
        "nasm" => Some(Dialect::Nasm),
        _ => None,
    }
}

/// NASM makes a flat file even of a program for Linux. What gives such a one away is that it exports its start.
fn is_meant_for_linker(build: &Build, sources: &Sources, file: Span) -> bool {
    let has = |word: &str| memchr::memmem::find(sources.text(survey::opening(file)), word.as_bytes()).is_some();
    build.dialect == Dialect::Nasm && (has("global") || has("GLOBAL"))
}
