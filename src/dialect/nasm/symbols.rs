//! Labels and EQU names.
//!
//! Names are numbered, so the table is an array. A name that is used above its definition is given a stand-in, which
//! the definition supplies. `.loop` under `copy:` is simply the name `copy.loop`.

use super::Reader;
use super::sum::{Knowledge, Sum};
use crate::diagnostic::{Problem, Result, codes};
use crate::dialect::common::undefined_symbol;
use crate::growth::LongList;
use crate::lex::Name;
use crate::program::SymbolKind;
use crate::source::Span;
use crate::value::{PlaceId, Value};

#[derive(Default)]
pub struct Symbols {
    table: Vec<Symbol>,
    /// The last label that was not local.
    scope: Option<Name>,
    /// Each use of a name above its definition, in case there is none.
    forward_uses: Vec<(Name, Span)>,
    /// Those that a directive could not wait for.
    too_early: Vec<(Name, Span, &'static str)>,
    /// In the order of the source.
    defined: Vec<(Name, Span)>,
    scratch: Vec<u8>,
}

#[derive(Clone, Copy, Default)]
struct Symbol {
    number: i64,
    /// The address that `number` is added to; or the stand-in, until the value is known.
    place: Option<PlaceId>,
    state: State,
    is_used: bool,
    /// Whether it is the label of stored data, or of room in a section.
    is_variable: bool,
    /// Its position among those defined.
    definition: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum State {
    #[default]
    Undefined,
    /// Its EQU names something further down, or has an error.
    Waiting,
    Known,
}

/// What a name that has no value yet is taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Foresight {
    StandIn,
    LastReading,
}

impl Symbol {
    #[inline]
    fn value(&self) -> Value {
        self.place.map_or(Value::ZERO, Value::offset_of).plus(self.number)
    }
}

impl Symbols {
    #[inline]
    fn entry(&mut self, name: Name) -> &mut Symbol {
        if name.index() >= self.table.len() {
            self.table.make_room(name.index() + 64 - self.table.len());
            self.table.resize(name.index() + 64, Symbol::default());
        }
        &mut self.table[name.index()]
    }

    fn get(&self, name: Name) -> Symbol {
        self.table.get(name.index()).copied().unwrap_or_default()
    }

    pub fn state(&self, name: Name) -> State {
        self.get(name).state
    }

    pub fn known_value(&self, name: Name) -> Option<Value> {
        (self.state(name) == State::Known).then(|| self.get(name).value())
    }

    pub fn has_seen_definition(&self, name: Name) -> bool {
        self.state(name) != State::Undefined
    }

    pub fn is_used(&self, name: Name) -> bool {
        self.get(name).is_used
    }

    pub fn is_variable(&self, name: Name) -> bool {
        self.get(name).is_variable
    }

    pub fn defined_at(&self, name: Name) -> Span {
        self.defined[self.get(name).definition as usize].1
    }

    pub fn note_too_early(&mut self, name: Name, at: Span, user: &'static str) {
        self.too_early.push((name, at, user));
    }

    /// The first use of a name that has no definition.
    pub fn first_use_without_definition(&self, is_wanted: impl Fn(Name) -> bool) -> Option<Span> {
        let found = self.forward_uses.iter().find(|&&(name, _)| !self.has_seen_definition(name) && is_wanted(name));
        found.map(|&(_, span)| span)
    }
}

impl Reader<'_> {
    /// The name without any `$` before it, and with its scope before it if it is local.
    #[inline]
    pub(super) fn full_name(&mut self, written: Name) -> Name {
        match self.names.text(written) {
            [b'.', b'.', ..] => written,
            [b'.' | b'$', ..] => self.name_in_scope(written, self.symbols.scope),
            _ => written,
        }
    }

    pub(super) fn name_in_scope(&mut self, written: Name, scope: Option<Name>) -> Name {
        let text = self.names.text(written);
        let text = text.strip_prefix(b"$").unwrap_or(text);
        let scope = scope.filter(|_| text.starts_with(b".") && !text.starts_with(b"..")).unwrap_or(Name::NONE);
        self.symbols.scratch.clear();
        self.symbols.scratch.extend_from_slice(self.names.text(scope));
        self.symbols.scratch.extend_from_slice(text);
        // A very long scope would otherwise let a short source fill memory with names.
        if let Err(problem) = self.charge(0, self.symbols.scratch.len().saturating_sub(64), self.line.span) {
            self.diagnostics.push(problem);
            return written;
        }
        self.names.intern(&self.symbols.scratch)
    }

    #[inline]
    pub(super) fn use_symbol(&mut self, name: Name, at: Span) -> Sum {
        self.lister.mention(self.names.text(name), at, false);
        let symbol = self.symbols.entry(name);
        symbol.is_used = true;
        if symbol.state == State::Undefined {
            self.symbols.forward_uses.add((name, at));
            self.program.note_forward_reference(at);
        }
        self.look_up(name, Foresight::StandIn)
    }

    #[inline]
    pub(super) fn look_up(&mut self, name: Name, foresight: Foresight) -> Sum {
        let symbol = self.symbols.entry(name);
        if symbol.state == State::Known {
            return Sum::from_value(symbol.value());
        }
        if foresight == Foresight::LastReading {
            let recalled = self.earlier_symbols.known_value(name).and_then(|value| self.program.recall(value));
            return recalled.map_or(Sum::unknown(), Sum::from_value);
        }
        symbol.place.get_or_insert_with(|| self.program.later());
        Sum { knowledge: Knowledge::StandIn, ..Sum::from_value(symbol.value()) }
    }

    /// Defines a label for this line, and makes it the scope of the local labels that follow.
    #[inline]
    pub(super) fn define_label(&mut self, written: Name, at: Span, kind: SymbolKind) -> Result<()> {
        let name = self.full_name(written);
        match self.names.text(written) {
            b"..start" => self.refuse_object_format(at, "`..start` marks an entry point for a linker"),
            [b'.', ..] | [b'$', b'.', ..] => {}
            _ => self.symbols.scope = Some(name),
        }
        let value = self.line_start();
        self.define(name, at, Some(value), kind)?;
        if self.names.text(written).is_ascii() { Ok(()) } else { self.check_letters(at) }
    }

    /// With no value, the name waits for [`Reader::give_value`].
    #[inline]
    pub(super) fn define(&mut self, name: Name, at: Span, value: Option<Value>, kind: SymbolKind) -> Result<()> {
        let definition = self.symbols.defined.len() as u32;
        let symbol = self.symbols.entry(name);
        if symbol.state != State::Undefined {
            return value.map_or(Ok(()), |value| self.check_same_value(name, at, value));
        }
        (symbol.state, symbol.definition) = (State::Waiting, definition);
        self.symbols.defined.add((name, at));
        if let Some(value) = value {
            self.give_value(name, value, kind);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn give_value(&mut self, name: Name, value: Value, kind: SymbolKind) {
        let symbol = self.symbols.entry(name);
        if let Some(stand_in) = symbol.place {
            self.program.supply(stand_in, value);
        }
        (symbol.number, symbol.place) = (value.number, value.anchor.map(|anchor| anchor.place));
        symbol.state = State::Known;
        symbol.is_variable = matches!(kind, SymbolKind::Variable(_)) && symbol.place.is_some();
        if self.program.record.is_whole() {
            self.program.note_symbol(self.symbols.defined_at(name), value, kind);
            self.lister.define(self.names.text(name), self.symbols.defined_at(name), Some((value, kind)));
        }
    }

    /// NASM lets a name be defined again with the value that it has.
    #[cold]
    pub(super) fn check_same_value(&mut self, name: Name, at: Span, value: Value) -> Result<()> {
        let first = self.symbols.known_value(name);
        if first.is_some_and(|first| first == value || self.program.distance(first, value, at) == Some(0)) {
            return Ok(());
        }
        let text = self.names.quote(name);
        let problem = codes::DUPLICATE_SYMBOL.at(at, format!("`{text}` is already defined"));
        let earlier = self.symbols.defined_at(name);
        if self.sources.written_at(earlier) != self.sources.written_at(at) {
            return Err(problem.label(earlier, "the first definition is here"));
        }
        Err(problem.help(match self.is_in_macro() {
            true => format!("each call of the macro defines it again: write `%%{text}` to give each call its own"),
            false => "this line is read more than once, by `%rep` or `%include`".to_owned(),
        }))
    }

    pub(super) fn report_missing_symbols(&mut self) {
        let mut last = None;
        for (name, at) in std::mem::take(&mut self.symbols.forward_uses) {
            if self.diagnostics.is_stopped() {
                return;
            }
            if !self.symbols.has_seen_definition(name) {
                // A line that is repeated has still only one mistake.
                let place = Some((name, self.sources.written_at(at)));
                if std::mem::replace(&mut last, place) != place {
                    self.diagnostics.push(self.undefined(name, at));
                }
            }
        }
        for &(name, at, user) in &self.symbols.too_early {
            if self.symbols.has_seen_definition(name) {
                let message = format!("`{user}` needs the value of `{}` before it is defined", self.names.quote(name));
                let problem =
                    codes::CONSTANT_NEEDED.at(at, message).label(self.symbols.defined_at(name), "defined here");
                self.diagnostics.push(problem.help("move the definition above this line"));
            }
        }
    }

    #[cold]
    fn undefined(&self, name: Name, at: Span) -> Problem {
        const MOST_LOOK_ALIKES: usize = 1000;
        let (full, written) = (self.names.quote(name), self.sources.quote(at));
        if let Some(problem) = self.tasm_operator(at).or_else(|| self.typed(at).slip_in_operands()) {
            return problem;
        }
        if !full.is_ascii()
            && let Some(problem) = self.foreign_letter(at)
        {
            return problem;
        }
        let scope = full.strip_suffix(&*written).filter(|_| written.starts_with('.'));
        let local = format!(".{}", written.trim_start_matches('.'));
        let mut defined = self.symbols.defined.iter().rev();
        let elsewhere = defined.find(|(other, _)| self.names.text(*other).ends_with(local.as_bytes()));
        let elsewhere = elsewhere.map(|&(other, span)| {
            let other = self.names.quote(other);
            (span, format!("a label with a dot belongs to the last label without one; its whole name is `{other}`"))
        });
        let visible = self.symbols.defined.iter().filter_map(|&(other, _)| {
            let other = str::from_utf8(self.names.text(other)).ok()?;
            scope.map_or(Some(other), |scope| other.strip_prefix(scope))
        });
        let look_alikes = visible.clone().filter(|other| !other.is_ascii());
        if let Some(other) = look_alikes
            .take(MOST_LOOK_ALIKES)
            .find(|other| other.len().max(written.len()) < 64 && strsim::osa_distance(other, &written) == 1)
            && let Some(problem) =
                self.names.find(other.as_bytes()).and_then(|other| self.foreign_letter(self.symbols.defined_at(other)))
        {
            return problem.label(at, "so this name is not defined");
        }
        let problem = undefined_symbol(&written, at, elsewhere, visible);
        match &*written.to_ascii_lowercase() {
            "@data" => problem.help("that is TASM's; in a flat binary DS already points at the program"),
            hex if problem.fixes.is_empty() && hex.len() > 1 && hex.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
                problem.help(format!("a hexadecimal number is written `0x{written}`"))
            }
            _ if problem.help.is_empty() && self.typed(at).may_be_text(at) => {
                problem.help("if it is text, it must stand between quotes")
            }
            _ => problem,
        }
    }
}
