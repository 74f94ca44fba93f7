//! A finished build, seen as its author sees it: by lines and by names.
//!
//! Past the front end an address is only a place, with no name. The story of the passes and the web page both need
//! the names back, and both start from here.

use rustc_hash::FxHashMap;

use super::lines::Lines;
use super::messages::printable;
use crate::pipeline::Build;
use crate::program::{Fixup, FixupKind, Place, Symbol, SymbolKind};
use crate::source::{Charset, FileId, Sources, Span};
use crate::value::{Part, PlaceId, SegmentId, Value};
use crate::x86::Size;

pub struct Account<'a> {
    pub build: &'a Build,
    pub sources: &'a Sources,
    pub lines: Lines<'a>,
    by_place: FxHashMap<PlaceId, &'a Symbol>,
    /// A front end may give each use of a name a place of its own.
    by_offset: FxHashMap<(SegmentId, i64), &'a Symbol>,
}

impl<'a> Account<'a> {
    pub fn new(build: &'a Build, sources: &'a Sources, modules: &[Span]) -> Account<'a> {
        let record = &build.program.record;
        let (mut by_place, mut by_offset) = (FxHashMap::default(), FxHashMap::default());
        for symbol in record.symbols.iter().filter(|symbol| symbol.kind != SymbolKind::Constant) {
            if let Some((anchor, offset)) = symbol.value.anchor.zip(build.program.offset_of(symbol.value)) {
                by_place.entry(anchor.place).or_insert(symbol);
                by_offset.entry(offset).or_insert(symbol);
            }
        }
        Account { build, sources, lines: Lines::new(record, sources, modules), by_place, by_offset }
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
        let value = self.build.program.resolve(value);
        let anchor = value.anchor?;
        let offset = self.build.program.offset_of(value).filter(|_| anchor.part != Part::Paragraph);
        self.by_place.get(&anchor.place).or_else(|| self.by_offset.get(&offset?)).copied()
    }

    /// The same for what a field points at. A jump may be aimed at a label that its front end has made a number.
    pub fn aim_of(&self, segment: SegmentId, fixup: &Fixup) -> Option<&'a Symbol> {
        self.symbol_of(fixup.value).or_else(|| {
            let number =
                self.build.program.resolve(fixup.value).as_constant().filter(|_| fixup.kind == FixupKind::Relative)?;
            self.by_offset.get(&(segment, number.wrapping_sub(self.build.layout.offset_in_frame(segment, 0)))).copied()
        })
    }

    /// An address as the source might write it: `table+2`.
    pub fn name_of(&self, value: Value) -> Option<String> {
        let program = &self.build.program;
        let value = program.resolve(value);
        let (name, added) = match (self.symbol_of(value), program.place(value.anchor?.place)) {
            (Some(symbol), _) => {
                (symbol.name, program.offset_of(value)?.1.wrapping_sub(program.offset_of(symbol.value)?.1))
            }
            (_, Place::External(index)) => (program.externals[index as usize].declared_at, value.number),
            _ => return None,
        };
        let name = self.quote(name);
        Some(match added {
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
