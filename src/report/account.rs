//! A finished build, seen as its author sees it: by lines and by names.
//!
//! Past the front end an address is only a place, with no name. The story of the passes and the web page both need
//! the names back, and both start from here.

use rustc_hash::FxHashMap;

use super::lines::Lines;
use super::messages::printable;
use crate::pipeline::Build;
use crate::program::{Place, Symbol, SymbolKind};
use crate::source::{Charset, FileId, Sources, Span};
use crate::value::{PlaceId, Value};
use crate::x86::Size;

pub struct Account<'a> {
    pub build: &'a Build,
    pub sources: &'a Sources,
    pub lines: Lines<'a>,
    symbols: FxHashMap<PlaceId, &'a Symbol>,
}

impl<'a> Account<'a> {
    pub fn new(build: &'a Build, sources: &'a Sources, modules: &[Span]) -> Account<'a> {
        let record = &build.program.record;
        let mut symbols = FxHashMap::default();
        for symbol in record.symbols.iter().filter(|symbol| symbol.kind != SymbolKind::Constant) {
            if let Some(anchor) = symbol.value.anchor {
                symbols.entry(anchor.place).or_insert(symbol);
            }
        }
        Account { build, sources, lines: Lines::new(record, sources, modules), symbols }
    }

    /// A name from the source, safe to print.
    pub fn quote(&self, name: Span) -> String {
        let text = self.sources.text(name).trim_ascii();
        printable::one_line(&Charset::guess(text).decode(text))
    }

    pub fn file_name(&self, file: FileId) -> String {
        printable::one_line(&self.sources.path(file).to_string_lossy())
    }

    /// The label or the variable that an address is counted from.
    pub fn symbol_of(&self, value: Value) -> Option<&'a Symbol> {
        self.symbols.get(&self.build.program.resolve(value).anchor?.place).copied()
    }

    /// An address as the source might write it: `table+2`.
    pub fn name_of(&self, value: Value) -> Option<String> {
        let program = &self.build.program;
        let value = program.resolve(value);
        let (name, at) = match (self.symbol_of(value), program.place(value.anchor?.place)) {
            (Some(symbol), _) => (self.quote(symbol.name), symbol.value.number),
            (_, Place::External(index)) => (self.quote(program.externals[index as usize].declared_at), 0),
            _ => return None,
        };
        Some(match value.number.wrapping_sub(at) {
            0 => name,
            added => format!("{name}{added:+}"),
        })
    }
}

impl SymbolKind {
    /// "label", "word variable"
    pub(super) fn noun(self) -> String {
        match self {
            SymbolKind::Label => "label".into(),
            SymbolKind::Constant => "constant".into(),
            SymbolKind::Variable(size) => match Size::from_bytes(size).filter(|size| size.bytes().is_power_of_two()) {
                Some(size) => format!("{} variable", size.noun()),
                None => "variable".into(),
            },
        }
    }
}
