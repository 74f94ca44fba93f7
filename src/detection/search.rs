//! Tries the dialects in turn, and settles on one.

use super::survey::{self, Glance, Survey};
use super::{guess, leniency, readings};
use crate::diagnostic::Problem;
use crate::dialect::Input;
use crate::options::Dialect::{self, A86, Emu8086, Nasm, Tasm};
use crate::pipeline::{self, Build};
use crate::program::Format;
use crate::source::Sources;

pub fn detect(input: Input, sources: &mut Sources) -> Build {
    let glance = survey::glance(sources, input.modules[0]);
    let mut search = Search { input, sources, builds: Vec::new() };
    if glance == Glance::Nasm && search.ends_with(Nasm) {
        search.take(Nasm, None)
    } else if search.ends_with(Tasm) {
        let warning = if glance == Glance::Sections { None } else { search.doubt_of_tasm() };
        search.take(Tasm, warning)
    } else {
        search.among_the_rest()
    }
}

struct Search<'a> {
    input: Input<'a>,
    sources: &'a mut Sources,
    /// Every attempt so far, so that none is made twice.
    builds: Vec<Build>,
}

impl Search<'_> {
    fn among_the_rest(mut self) -> Build {
        let survey = Survey::of(self.input, self.sources);
        if !survey.is_marked() && leniency::has_real_mistake(self.get(Tasm), self.sources) && survey.has_tasm_frame() {
            let lenient = survey.candidates().into_iter().find(|&dialect| {
                self.accepts(dialect) && leniency::overlooked(self.get(dialect), None, self.sources) == 0
            });
            let mut build = self.take(Tasm, None);
            lenient.into_iter().for_each(|other| guess::mention(other, &mut build.diagnostics));
            return build;
        }
        for dialect in survey.candidates() {
            if dialect == Nasm && !survey.is_marked() {
                // It is the judge of what NASM overlooks.
                self.accepts(Emu8086);
            }
            if self.accepts(dialect) && self.faults(dialect, &survey) == 0 {
                let warning = self.doubt(dialect, &survey);
                return self.take(dialect, warning);
            } else if self.get(dialect).diagnostics.has_passed_limit() {
                return self.take(dialect, None);
            }
        }
        let passed_over = [Nasm, A86].into_iter().find(|&dialect| self.tried(dialect).is_some_and(is_built));
        let dialect = self.most_alike(&survey);
        let mut build = self.take(dialect, None);
        passed_over.into_iter().for_each(|other| guess::mention(other, &mut build.diagnostics));
        build
    }

    /// Builds in a dialect, unless that has been done.
    fn accepts(&mut self, dialect: Dialect) -> bool {
        if self.tried(dialect).is_none() {
            self.builds.push(pipeline::build(dialect, self.input, self.sources));
        }
        is_built(self.get(dialect))
    }

    /// A source that passes a limit in one dialect is not given the time to pass it in the others.
    fn ends_with(&mut self, dialect: Dialect) -> bool {
        self.accepts(dialect) || self.get(dialect).diagnostics.has_passed_limit()
    }

    fn tried(&self, dialect: Dialect) -> Option<&Build> {
        self.builds.iter().find(|build| build.dialect == dialect)
    }

    fn get(&self, dialect: Dialect) -> &Build {
        self.tried(dialect).expect("the dialect has been tried")
    }

    fn take(self, dialect: Dialect, warning: Option<Problem>) -> Build {
        let mut build = self.builds.into_iter().find(|build| build.dialect == dialect).expect("it has been tried");
        warning.into_iter().for_each(|warning| build.diagnostics.push(warning));
        build
    }

    /// The errors that a dialect finds, and, if no marker speaks for it, the mistakes that it overlooks.
    fn faults(&self, dialect: Dialect, survey: &Survey) -> usize {
        let build = self.get(dialect);
        let overlooked = match dialect {
            _ if survey.is_marked() => 0,
            Emu8086 => leniency::has_real_mistake(self.get(Tasm), self.sources).into(),
            _ => leniency::overlooked(build, self.tried(Emu8086), self.sources),
        };
        build.diagnostics.error_count() + overlooked
    }

    /// The warning for a dialect that no marker of its own speaks for.
    fn doubt(&mut self, chosen: Dialect, survey: &Survey) -> Option<Problem> {
        if survey.names(chosen) {
            return None;
        }
        // But for a matter of form TASM would have built the source, so its reading counts too.
        let mut rivals = if leniency::is_lost(self.get(Tasm)) { Vec::new() } else { vec![Tasm] };
        rivals.extend(survey.candidates().into_iter().filter(|&rival| rival != chosen && self.accepts(rival)));
        let differences = rivals.into_iter().flat_map(|rival| {
            let in_operands = readings::in_operands(self.get(chosen), self.get(rival), self.sources);
            readings::in_literals([chosen, rival], &survey.literals, self.sources).into_iter().chain(in_operands)
        });
        match readings::first(differences.collect(), self.sources) {
            Some(difference) => Some(guess::read_differently(difference)),
            None if survey.is_marked() || (chosen == A86 && survey.has_no_frame()) => None,
            None => guess::read_leniently(chosen, self.get(Tasm)),
        }
    }

    /// A .COM program with plain segments may be meant for A86, whose numbers differ from TASM's.
    fn doubt_of_tasm(&mut self) -> Option<Problem> {
        self.get(Tasm).executable.as_ref().filter(|executable| executable.format == Format::Com)?;
        let survey = Survey::without_markers(self.input, self.sources);
        let difference = readings::in_literals([Tasm, A86], &survey.literals, self.sources).pop()?;
        (survey.could_be(A86) && self.accepts(A86)).then(|| guess::read_differently(difference))
    }

    /// The dialect whose errors a broken source gets: the first of those that find least wrong with it.
    fn most_alike(&self, survey: &Survey) -> Dialect {
        let (has_frame, is_lost) = (survey.has_tasm_frame(), leniency::is_lost(self.get(Tasm)));
        if has_frame && !is_lost && !survey.is_marked() {
            return Tasm;
        }
        let mut dialects = survey.candidates();
        if dialects.iter().any(|&dialect| survey.names(dialect)) {
            dialects.retain(|&dialect| survey.names(dialect));
        }
        if has_frame || !survey.is_marked() {
            dialects.insert(if is_lost { dialects.len() } else { 0 }, Tasm);
        }
        let failed = dialects.into_iter().filter(|&dialect| !is_built(self.get(dialect)));
        // One that gave up early has few errors only because it read few lines.
        let gave_up = |dialect| self.get(dialect).diagnostics.is_stopped() && !survey.names(dialect);
        failed.min_by_key(|&dialect| (gave_up(dialect), self.faults(dialect, survey))).unwrap_or(Tasm)
    }
}

fn is_built(build: &Build) -> bool {
    build.executable.is_some()
}
