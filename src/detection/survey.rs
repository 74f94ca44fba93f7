//! One look through the whole source, its include files too, for all that bears on its dialect.

use rustc_hash::FxHashSet;

use super::markers::{self, Marker};
use super::readings::Literal;
use super::statement::{self, Statement, is_name};
use crate::dialect::Input;
use crate::options::Dialect::{self, A86, Emu8086, Masm, Nasm};
use crate::source::{Sources, Span, prepare};

/// How many bytes of a file each look takes in. A source shows its kind long before.
const GLANCE: u32 = 16 << 10;
const SURVEY: u32 = 1 << 20;
const MOST_FILES: usize = 100;

/// What the first lines of a source suggest. This only spares attempts: it never decides against a build.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Glance {
    Nasm,
    /// `.MODEL` or Ideal mode.
    Sections,
    Unclear,
}

pub fn glance(sources: &Sources, file: Span) -> Glance {
    let verdict = statement::find_map(sources, opening(file), |statement| match statement.words {
        [".model" | "ideal" | ".code" | ".data", ..] => Some(Glance::Sections),
        [first, "segment" | "macro", ..] if *first != "%" && !statement.words.contains(&"]") => Some(Glance::Unclear),
        _ => markers::nasm(statement).map(|_| Glance::Nasm),
    });
    verdict.unwrap_or(Glance::Unclear)
}

pub fn opening(file: Span) -> Span {
    first_bytes(file, GLANCE)
}

fn first_bytes(file: Span, count: u32) -> Span {
    Span::new(file.start, file.end.min(file.start.saturating_add(count)))
}

/// Which of the statements that TASM wants around a program are there.
#[derive(Default)]
struct Frame {
    /// `.MODEL`, `.CODE` and their kin, in either of TASM's modes.
    has_sections: bool,
    segments: FxHashSet<String>,
    has_assume: bool,
    has_origin: bool,
    has_end: bool,
}

impl Frame {
    fn is_bare(&self) -> bool {
        !self.has_sections && self.segments.is_empty()
    }

    /// A86 knows CODE and DATA. Other segments it joins as they come, so a program would start in its data.
    fn suits_a86(&self) -> bool {
        let is_known = |name: &String| name == "code" || name == "data";
        !self.has_sections && (self.segments.len() == 1 || self.segments.iter().all(is_known))
    }
}

#[derive(Default)]
pub struct Survey {
    frame: Frame,
    /// Whether there is PTR, OFFSET or PROC, which NASM lacks.
    has_typed_names: bool,
    /// Whether a line is in NASM's manner, short of being a marker.
    is_like_nasm: bool,
    /// Whether there is an ENDM, with which neither NASM nor A86 ends a macro.
    has_endm: bool,
    /// Whether `.RADIX 16` is in force.
    is_hexadecimal: bool,
    /// The first number or string of each kind whose value depends on the dialect.
    pub literals: Vec<Literal>,
    markers: Vec<Marker>,
    defined: FxHashSet<String>,
    includes: Vec<Span>,
}

impl Survey {
    pub fn of(input: Input, sources: &mut Sources) -> Survey {
        let mut survey = Survey::reading(input, sources, Survey::note_markers);
        survey.weigh_markers();
        survey
    }

    /// Far quicker, and enough for the literals and for [`Survey::could_be`].
    pub fn without_markers(input: Input, sources: &mut Sources) -> Survey {
        Survey::reading(input, sources, |_, _| {})
    }

    fn reading(input: Input, sources: &mut Sources, note_more: fn(&mut Survey, &Statement)) -> Survey {
        let mut survey = Survey::default();
        let (mut files, mut seen) = (input.modules.to_vec(), FxHashSet::default());
        files.reverse();
        sources.renew_limits();
        while let Some(file) = files.pop() {
            statement::find_map(sources, first_bytes(file, SURVEY), |statement| -> Option<()> {
                survey.note(statement, sources);
                note_more(&mut survey, statement);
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
        survey
    }

    fn weigh_markers(&mut self) {
        self.markers.retain(|marker| marker.unless_defined.as_ref().is_none_or(|name| !self.defined.contains(name)));
        // Under .MODEL, `b[si]` is far likelier a variable that was never declared.
        let is_a86_word = |marker: &Marker| marker.dialects == [A86] && marker.unless_defined.is_some();
        self.markers.retain(|marker| !(self.frame.has_sections && is_a86_word(marker)));
        let mut sure = self.markers.iter().filter(|marker| !marker.may_be_slip).peekable();
        let are_slips = match sure.peek() {
            Some(_) => !sure.any(|marker| marker.dialects.contains(&A86)),
            None => self.has_tasm_frame(),
        };
        self.markers.retain(|marker| !(marker.may_be_slip && are_slips));
    }

    fn note_markers(&mut self, statement: &Statement) {
        self.markers.extend(markers::markers(statement));
        self.is_like_nasm |= markers::is_like_nasm(statement);
        self.markers.extend(self.is_hexadecimal.then(|| markers::final_digit(statement)).flatten());
        self.defined.extend(statement.labels.iter().copied().chain(statement.defined_name()).map(str::to_owned));
    }

    fn note(&mut self, statement: &Statement, sources: &Sources) {
        Literal::collect(statement, sources, &mut self.literals);
        self.has_typed_names |= statement.words.iter().any(|word| matches!(*word, "ptr" | "offset" | "proc"));
        match statement.words {
            [".model" | ".code" | ".data" | ".stack" | ".startup" | ".exit" | "ideal" | "codeseg", ..] => {
                self.frame.has_sections |= statement.defined_name().is_none();
            }
            [name, "segment", ..] if is_name(name) => self.frame.segments.extend([(*name).to_owned()]),
            [".radix", radix] => self.is_hexadecimal = *radix == "16",
            ["endm"] => self.has_endm = true,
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

    /// Whether the frame is more than an A86 program would have.
    pub fn has_tasm_frame(&self) -> bool {
        self.frame.has_sections || (!self.frame.is_bare() && self.frame.has_end)
    }

    /// To have no frame at all, not even ORG, is A86's own manner.
    pub fn has_no_frame(&self) -> bool {
        self.frame.is_bare() && !self.frame.has_origin && !self.frame.has_end
    }

    pub fn is_marked(&self) -> bool {
        !self.markers.is_empty()
    }

    /// Whether the source has a marker that this dialect shares with no other.
    pub fn names(&self, dialect: Dialect) -> bool {
        self.markers.iter().any(|marker| marker.dialects == [dialect])
    }

    /// The dialects to try after TASM, in order.
    pub fn candidates(&self) -> Vec<Dialect> {
        if self.is_marked() { self.by_markers() } else { self.by_frame() }
    }

    fn by_markers(&self) -> Vec<Dialect> {
        let count = |dialect: &Dialect| self.markers.iter().filter(|marker| marker.dialects.contains(dialect)).count();
        let mut dialects = match self.could_be(Nasm) {
            true => vec![Nasm, A86, Emu8086, Masm],
            false => vec![Emu8086, Masm, A86, Nasm],
        };
        dialects.retain(|dialect| count(dialect) > 0);
        dialects.sort_by_cached_key(|dialect| std::cmp::Reverse(count(dialect)));
        dialects
    }

    fn by_frame(&self) -> Vec<Dialect> {
        let preferred: &[Dialect] = match self.frame {
            _ if self.has_tasm_frame() => &[Masm, Emu8086],
            Frame { has_origin: true, .. } if self.frame.is_bare() => &[Emu8086, Nasm, A86],
            Frame { has_assume: true, .. } => &[Emu8086, A86],
            _ => &[A86, Emu8086, Nasm],
        };
        let mut dialects: Vec<Dialect> = preferred.iter().copied().filter(|&dialect| self.could_be(dialect)).collect();
        dialects.sort_by_key(|&dialect| !(dialect == Nasm && self.is_like_nasm));
        dialects
    }

    /// Whether nothing rules the dialect out.
    pub fn could_be(&self, dialect: Dialect) -> bool {
        match dialect {
            Nasm => self.frame.is_bare() && !self.has_typed_names && !self.has_endm,
            A86 => self.frame.suits_a86() && !self.has_endm,
            _ => true,
        }
    }
}
