//! One look through the whole source, its include files too, for all that bears on its dialect.

use rustc_hash::FxHashSet;

use super::markers::{self, Marker};
use super::readings::Literal;
use super::statement::{self, Statement};
use crate::dialect::Input;
use crate::options::Dialect;
use crate::source::{Sources, Span, prepare};

/// A source shows its kind long before this many bytes are over.
const GLANCE: u32 = 16 << 10;
const SURVEY: u32 = 1 << 20;
const MOST_FILES: usize = 100;

/// Whether a marker of NASM's comes before anything of TASM's. This decides only which of the two is tried first.
pub fn opens_like_nasm(sources: &Sources, file: Span) -> bool {
    let verdict = statement::find_map(sources, opening(file), |statement| match statement.words {
        [".model" | "ideal" | "assume" | ".code" | ".data", ..] | [_, "segment" | "macro", ..] => Some(false),
        _ => markers::nasm(statement).map(|_| true),
    });
    verdict == Some(true)
}

pub fn opening(file: Span) -> Span {
    first_bytes(file, GLANCE)
}

fn first_bytes(file: Span, count: u32) -> Span {
    Span::new(file.start, file.end.min(file.start.saturating_add(count)))
}

/// Which of the statements that TASM wants around a program are there.
#[derive(Default)]
pub struct Frame {
    /// `.MODEL`, `.CODE` and their kin, in either of TASM's modes.
    pub has_sections: bool,
    pub has_segment: bool,
    pub has_assume: bool,
    pub has_origin: bool,
    pub has_end: bool,
}

impl Frame {
    pub fn is_bare(&self) -> bool {
        !self.has_sections && !self.has_segment
    }

    /// Whether it is more than an A86 program would have.
    pub fn is_tasms(&self) -> bool {
        self.has_sections || (self.has_segment && self.has_end)
    }
}

#[derive(Default)]
pub struct Survey {
    pub frame: Frame,
    /// Whether there is a word of TASM's family that NASM programs never have.
    pub has_tasm_words: bool,
    /// The first number or string of each kind whose value depends on the dialect.
    pub literals: Vec<Literal>,
    markers: Vec<Marker>,
    defined: FxHashSet<String>,
    includes: Vec<Span>,
}

impl Survey {
    pub fn of(input: Input, sources: &mut Sources) -> Survey {
        let mut survey = Survey::default();
        let (mut files, mut seen) = (input.modules.to_vec(), FxHashSet::default());
        files.reverse();
        sources.renew_limits();
        while let Some(file) = files.pop() {
            statement::find_map(sources, first_bytes(file, SURVEY), |statement| -> Option<()> {
                survey.note(statement, sources);
                None
            });
            for at in std::mem::take(&mut survey.includes).into_iter().take(MOST_FILES - seen.len()) {
                let name: Vec<u8> = sources.text(at).iter().copied().filter(|byte| !b"'\"".contains(byte)).collect();
                if let Ok((path, bytes)) = input.finder.find(&name, sources, at)
                    && seen.insert(path.clone())
                {
                    files.extend(sources.add_include(&path, &prepare(bytes), at));
                }
            }
        }
        let Survey { markers, defined, frame, .. } = &mut survey;
        markers.retain(|marker| {
            let is_own_name = marker.unless_defined.as_ref().is_some_and(|name| defined.contains(name));
            !(is_own_name || (marker.may_be_slip && frame.is_tasms()))
        });
        survey
    }

    fn note(&mut self, statement: &Statement, sources: &Sources) {
        self.markers.extend(markers::markers(statement));
        self.defined.extend(statement.labels.iter().copied().chain(statement.defined_name()).map(str::to_owned));
        Literal::collect(statement, sources, &mut self.literals);
        self.has_tasm_words |= statement.words.iter().any(|word| matches!(*word, "ptr" | "offset" | "dup" | "proc"));
        match statement.words {
            [".model" | ".code" | ".data" | ".stack" | "ideal" | "codeseg", ..] => {
                self.frame.has_sections |= statement.defined_name().is_none();
            }
            [_, "segment", ..] => self.frame.has_segment = true,
            ["assume", ..] => self.frame.has_assume = true,
            ["org", ..] => self.frame.has_origin = true,
            ["end"] | ["end", _] => self.frame.has_end = true,
            ["include", name @ ..] | ["%", "include", name @ ..] => {
                let ends = name.first().zip(name.last());
                self.includes.extend(ends.map(|(first, last)| statement.span_of(first).to(statement.span_of(last))));
            }
            _ => {}
        }
    }

    /// The dialects to try after TASM, in order.
    pub fn candidates(&self) -> Vec<Dialect> {
        let marked = self.marked();
        if marked.is_empty() { self.unmarked().to_vec() } else { marked }
    }

    /// The dialects that the source could also be meant for, if no marker [names](Survey::names) the chosen one.
    pub fn rivals(&self) -> Vec<Dialect> {
        let mut rivals = self.candidates();
        rivals.insert(0, Dialect::Tasm);
        if self.markers.is_empty() && !self.frame.is_tasms() && !rivals.contains(&Dialect::A86) {
            rivals.push(Dialect::A86);
        }
        rivals
    }

    pub fn is_marked(&self, dialect: Dialect) -> bool {
        self.markers.iter().any(|marker| marker.dialects.contains(&dialect))
    }

    /// The dialects that have markers, the one with most first.
    fn marked(&self) -> Vec<Dialect> {
        let count = |dialect: &Dialect| self.markers.iter().filter(|marker| marker.dialects.contains(dialect)).count();
        let mut dialects = match self.has_tasm_words || !self.frame.is_bare() {
            true => vec![Dialect::Emu8086, Dialect::Masm, Dialect::A86, Dialect::Nasm],
            false => vec![Dialect::Nasm, Dialect::A86, Dialect::Emu8086, Dialect::Masm],
        };
        dialects.retain(|dialect| count(dialect) > 0);
        dialects.sort_by_cached_key(|dialect| std::cmp::Reverse(count(dialect)));
        dialects
    }

    /// Whether the source has a marker that no other dialect shares.
    pub fn names(&self, dialect: Dialect) -> bool {
        self.markers.iter().any(|marker| marker.dialects == [dialect])
    }

    /// The dialects that a source with no marker may be read as, after TASM, in the order of preference.
    fn unmarked(&self) -> &'static [Dialect] {
        use Dialect::*;
        match self.frame {
            Frame { has_sections: true, .. } | Frame { has_segment: true, has_end: true, .. } => &[Masm, Emu8086],
            Frame { has_segment: true, has_assume: true, .. } => &[Emu8086],
            Frame { has_segment: true, .. } => &[A86, Emu8086],
            Frame { has_origin: true, .. } => &[Emu8086, Nasm],
            _ => &[A86, Emu8086, Nasm],
        }
    }
}
