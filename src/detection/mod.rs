//! Telling which assembler a source was written for, and building it as that one would.
//!
//! The only sure test of a dialect is to build with it, so the text just chooses what to try. A source that TASM
//! accepts is TASM's, and one that opens with NASM's directives is NASM's: those are built once. For any other, a
//! [`survey`] finds the [`markers`] and lists the candidates, and the first that accepts it is taken, unless it does so
//! by overlooking a mistake ([`leniency`]). Where no marker settled it, the choice is a [`guess`], and is compared with
//! the other dialects' [`readings`] so that none differs in silence.

mod guess;
mod leniency;
mod markers;
mod readings;
mod statement;
mod survey;

use survey::Survey;

use crate::diagnostic::{Diagnostics, Problem};
use crate::dialect::Input;
use crate::options::Dialect;
use crate::pipeline::{self, Build};
use crate::source::{Sources, Span, foreign_program};

pub fn build(input: Input, sources: &mut Sources) -> Build {
    let named = input.options.dialect.or_else(|| by_extension(sources));
    let mut build = match named {
        Some(dialect) => pipeline::build(dialect, input, sources),
        None => Attempts { input, sources, builds: Vec::new() }.detect(),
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

/// The builds that have been tried, so that none is made twice.
struct Attempts<'a> {
    input: Input<'a>,
    sources: &'a mut Sources,
    builds: Vec<Build>,
}

impl Attempts<'_> {
    fn detect(mut self) -> Build {
        let opens_like_nasm = survey::opens_like_nasm(self.sources, self.input.modules[0]);
        for dialect in opens_like_nasm.then_some(Dialect::Nasm).into_iter().chain([Dialect::Tasm]) {
            if self.is_final(dialect) {
                return self.take(dialect);
            }
        }
        let survey = Survey::of(self.input, self.sources);
        let candidates = survey.candidates();
        for &dialect in &candidates {
            if self.is_final(dialect) && self.faults(dialect, &survey) == 0 {
                let warning = self.doubt(dialect, &survey);
                let mut build = self.take(dialect);
                warning.into_iter().for_each(|warning| build.diagnostics.push(warning));
                return build;
            } else if self.get(dialect).diagnostics.has_passed_limit() {
                return self.take(dialect);
            }
        }
        let dialect = self.most_alike(&candidates, &survey);
        self.take(dialect)
    }

    /// Builds in a dialect. The search can end there if it succeeds, or if it passes a limit, as the others would too.
    fn is_final(&mut self, dialect: Dialect) -> bool {
        if self.builds.iter().all(|build| build.dialect != dialect) {
            self.builds.push(pipeline::build(dialect, self.input, self.sources));
        }
        self.get(dialect).executable.is_some() || self.get(dialect).diagnostics.has_passed_limit()
    }

    fn index(&self, dialect: Dialect) -> usize {
        self.builds.iter().position(|build| build.dialect == dialect).expect("the dialect has been tried")
    }

    fn get(&self, dialect: Dialect) -> &Build {
        &self.builds[self.index(dialect)]
    }

    fn take(mut self, dialect: Dialect) -> Build {
        self.builds.swap_remove(self.index(dialect))
    }

    /// The errors that a dialect finds, and, if nothing speaks for it, the mistakes that it overlooks.
    fn faults(&self, dialect: Dialect, survey: &Survey) -> usize {
        let build = self.get(dialect);
        let overlooked = match survey.is_marked(dialect) {
            true => 0,
            false => leniency::overlooked(build, &self.builds, self.sources),
        };
        build.diagnostics.error_count() + overlooked
    }

    /// The warning for a dialect that no marker of its own speaks for.
    fn doubt(&mut self, chosen: Dialect, survey: &Survey) -> Option<Problem> {
        if survey.names(chosen) {
            return None;
        }
        let mut differences = Vec::new();
        for rival in survey.rivals().into_iter().filter(|&rival| rival != chosen) {
            // Short of a matter of form, TASM would have accepted the source.
            if self.is_final(rival) || (rival == Dialect::Tasm && !leniency::is_lost(self.get(rival))) {
                let (chosen, rival) = (self.get(chosen), self.get(rival));
                differences.extend(readings::first_difference(chosen, rival, &survey.literals, self.sources));
            }
        }
        match differences.into_iter().min_by_key(|difference| readings::position(self.sources, difference.span)) {
            Some(difference) => Some(guess::read_differently(chosen, difference)),
            // To have no frame at all, not even ORG, is A86's own manner.
            None if survey.is_marked(chosen) || (chosen == Dialect::A86 && survey.frame.is_bare()) => None,
            None => guess::read_leniently(chosen, self.get(Dialect::Tasm)),
        }
    }

    /// The dialect whose errors a broken source gets: the one that finds least wrong with it.
    fn most_alike(&self, candidates: &[Dialect], survey: &Survey) -> Dialect {
        let is_framed = !leniency::is_lost(self.get(Dialect::Tasm));
        let (marked, guessed): (Vec<_>, Vec<_>) = candidates.iter().partition(|&&dialect| survey.is_marked(dialect));
        let guessed = guessed.into_iter().filter(|_| !is_framed);
        let failed = marked.into_iter().chain(guessed).chain([Dialect::Tasm]);
        let failed = failed.filter(|&dialect| self.get(dialect).executable.is_none());
        failed.min_by_key(|&dialect| self.faults(dialect, survey)).unwrap_or(Dialect::Tasm)
    }
}
