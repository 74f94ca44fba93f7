//! Writing down what the listing will show, for the dialects that have no directives to shape it.
//!
//! Every line of a file is shown, and of a macro's lines those that have an offset. A name is known by its spelling,
//! and its latest definition is the one in the table. With no listing, each call ends at its first test.

use rustc_hash::FxHashMap;

use crate::growth::LongList;
use crate::options::{ListingOptions, Options};
use crate::program::listed::{
    Counter, Entry, Figure, Line, LineFinder, LineKind, Listed, Note, Reference, Shown, Subject, type_name,
};
use crate::program::{Place, Program, SymbolKind};
use crate::source::{Sources, Span};
use crate::value::Value;

#[derive(Default)]
pub struct Lister {
    wanted: Option<ListingOptions>,
    keeps_case: bool,
    modules: Vec<Listed>,
    keys: FxHashMap<Vec<u8>, usize>,
    definitions: Vec<Definition>,
    references: Vec<Reference>,
}

struct Definition {
    key: usize,
    at: Span,
    /// A macro has none.
    value: Option<(Value, SymbolKind)>,
}

impl Lister {
    pub fn new(options: &Options, keeps_case: bool) -> Lister {
        Lister { wanted: options.listing.clone(), keeps_case, ..Lister::default() }
    }

    pub fn open_module(&mut self, file: Span) {
        self.modules.extend(self.wanted.is_some().then(|| Listed { file, ..Listed::default() }));
    }

    /// A line has been taken from the innermost of `level` files and macros.
    #[inline]
    pub fn line(&mut self, text: Span, level: usize, kind: LineKind, program: &Program) {
        let (Some(listed), Some(wanted)) = (self.modules.last_mut(), &self.wanted) else { return };
        let shown = if kind == LineKind::Expanded && !wanted.all { Shown::IfPlaced } else { Shown::Always };
        listed.lines.add(Line::new(text, program.sequence(), level.saturating_sub(1), kind, shown));
    }

    #[inline]
    pub fn define(&mut self, name: &[u8], at: Span, value: Option<(Value, SymbolKind)>) {
        if self.wanted.is_some() {
            let key = self.key(name);
            self.definitions.push(Definition { key, at, value });
            self.mention(name, at, true);
        }
    }

    /// A macro call is shown wherever the code that it makes would be.
    pub fn call(&mut self, name: &[u8], at: Span) {
        if let Some(line) = self.modules.last_mut().and_then(|listed| listed.lines.last_mut()) {
            line.shown = Shown::Always;
            self.mention(name, at, false);
        }
    }

    #[inline]
    pub fn mention(&mut self, name: &[u8], at: Span, is_definition: bool) {
        if self.wanted.as_ref().is_some_and(|wanted| wanted.cross_reference) {
            let key = self.key(name);
            self.references.push(Reference { key, at, is_definition });
        }
    }

    fn key(&mut self, name: &[u8]) -> usize {
        let next = self.keys.len();
        *self.keys.entry(if self.keeps_case { name.to_vec() } else { name.to_ascii_uppercase() }).or_insert(next)
    }

    /// Gives each module the names that it defines.
    pub fn close(&mut self, program: &mut Program, sources: &Sources) {
        let mut names = vec![&[][..]; self.keys.len()];
        self.keys.iter().for_each(|(name, &key)| names[key] = name);
        // A repeated line is read many times, and uses a name once.
        self.references.dedup_by_key(|reference| (reference.key, reference.at));
        let mut end_sequence = program.sequence();
        for listed in self.modules.iter_mut().rev() {
            listed.end_sequence = end_sequence;
            end_sequence = listed.lines.first().map_or(end_sequence, |line| line.sequence);
            listed.references.clone_from(&self.references);
            listed.is_wide = program.segments.iter().any(|it| it.size() > 0x1_0000 || it.run_address > Some(0xFFFF));
            let (finder, mut is_entered) = (LineFinder::new(listed, sources), vec![false; names.len()]);
            for &Definition { key, at, value } in self.definitions.iter().rev() {
                let Some(position) = finder.find(at) else { continue };
                let subject =
                    value.map_or(Subject::Macro, |(value, kind)| place(listed, position, value, kind, program));
                if !std::mem::replace(&mut is_entered[key], true) {
                    listed.entries.push(Entry { key, name: names[key].to_vec(), subject });
                }
            }
            listed.notes.sort_by_key(|&(position, _)| position);
            for id in program.segment_ids().filter(|&id| !program.segment(id).name.is_empty()) {
                let name = program.segment(id).name.clone().into();
                listed.entries.push(Entry { key: usize::MAX, name, subject: Subject::Segment(id) });
            }
        }
        program.listed.append(&mut self.modules);
    }
}

/// Puts a name's offset or value beside its line, and gives its entry in the table.
fn place(listed: &mut Listed, position: usize, value: Value, kind: SymbolKind, program: &Program) -> Subject {
    let value = program.resolve(value);
    let segment = program.segment_of(value).and_then(|id| program.segments.get(usize::from(id.0)));
    let prefix = segment.filter(|it| !it.name.is_empty()).map_or(Vec::new(), |it| [it.name.as_bytes(), b":"].concat());
    let figure = Figure::number(prefix, value);
    let type_name = match kind {
        SymbolKind::Label => "Near",
        SymbolKind::Variable(size) => type_name(size),
        SymbolKind::Constant => {
            listed.notes.push((position, Note::Value(figure.clone())));
            return Subject::Symbol("Number", figure);
        }
    };
    listed.lines[position].counter = match value.anchor.map(|anchor| program.place(anchor.place)) {
        Some(Place::At(spot)) if value.number == 0 => Counter::At(spot),
        Some(_) => Counter::OfBytes,
        None => Counter::Number(value.number as u32),
    };
    Subject::Symbol(type_name, figure)
}
