//! The directives that shape a listing, and which lines they let through.

use crate::dialect::masm::Reader;
use crate::dialect::masm::syntax::{Cursor, ListControl};
use crate::lex::{Kind, Token, unquote};
use crate::limits;
use crate::program::listed::{Column, LineKind, Listed, Note, Setting, Shown, Table};

/// No column and no page is wider or longer.
const MOST: usize = 255;

pub struct Controls {
    now: Switches,
    saved: Vec<Switches>,
    /// `/la` overrules every switch.
    shows_all: bool,
    /// In the compatibility pass, TASM heeds only some of them.
    is_pass_dependent: bool,
    has_symbols: bool,
    table: Table,
}

/// What %PUSHLCTL saves.
#[derive(Clone, Copy)]
struct Switches {
    lines: bool,
    expansions: Shown,
    conditionals: bool,
    includes: bool,
    controls: bool,
    references: bool,
}

impl Controls {
    pub fn new(shows_all: bool, is_pass_dependent: bool) -> Controls {
        let now = Switches {
            lines: true,
            expansions: Shown::IfPlaced,
            conditionals: false,
            includes: true,
            controls: false,
            references: true,
        };
        Controls { now, saved: Vec::new(), shows_all, is_pass_dependent, has_symbols: true, table: Table::All }
    }

    #[inline]
    pub fn shown(&self, kind: LineKind, depth: usize) -> Shown {
        match kind {
            _ if self.shows_all => Shown::Always,
            _ if !self.now.lines && !self.is_pass_dependent => Shown::Never,
            LineKind::Expanded | LineKind::Generated => self.now.expansions,
            _ if depth != 0 && !self.now.includes => Shown::Never,
            _ => Shown::Always,
        }
    }

    #[inline]
    pub fn shows_conditionals(&self) -> bool {
        self.now.conditionals || self.shows_all || self.is_pass_dependent
    }

    pub fn hides_expansions(&self) -> bool {
        self.now.expansions == Shown::Never && !self.shows_all
    }

    pub fn records_references(&self) -> bool {
        self.now.references
    }

    fn switch(&mut self, control: ListControl) {
        use ListControl::*;
        let now = &mut self.now;
        match control {
            Lines(is_on) => now.lines = is_on,
            Macros(None) => now.expansions = Shown::IfPlaced,
            Macros(Some(is_on)) => now.expansions = if is_on { Shown::Always } else { Shown::Never },
            Conditionals(is_on) => now.conditionals = is_on.unwrap_or(!now.conditionals),
            Includes(is_on) => now.includes = is_on,
            Controls(is_on) => now.controls = is_on,
            CrossReference(is_on) => now.references = is_on,
            Symbols(is_on) => self.has_symbols = is_on,
            UsedSymbols(wanted) => {
                self.table = wanted.map_or(Table::All, |is_used| if is_used { Table::Used } else { Table::Unused });
            }
            Push if self.saved.len() < limits::NESTING => self.saved.push(*now),
            Pop => *now = self.saved.pop().unwrap_or(*now),
            _ => {}
        }
    }

    pub fn finish(self, listed: &mut Listed) {
        listed.table = if self.has_symbols { self.table } else { Table::None };
        if self.is_pass_dependent {
            // The title is left over from the pass before.
            let title = listed.notes.iter().rev().find_map(|(_, note)| match note {
                Note::Setting(Setting::Title(title)) => Some(title.clone()),
                _ => None,
            });
            listed.notes.retain(|(_, note)| !matches!(note, Note::Setting(Setting::NewPage)));
            listed.notes.splice(..0, title.map(|title| (0, Note::Setting(Setting::Title(title)))));
        }
    }
}

impl Reader<'_> {
    pub(super) fn list_control(&mut self, control: ListControl, cursor: Cursor) {
        let settings = self.settings_of(control, cursor);
        let Some(lister) = &mut self.lister else { return };
        settings.into_iter().for_each(|setting| lister.note(Note::Setting(setting)));
        let Some(&mut line) = lister.line() else { return };
        let controls = &mut lister.controls;
        let is_listed = controls.now.controls || controls.shows_all || controls.is_pass_dependent;
        // With names after it, .XCREF is about those alone.
        if cursor.rest.is_empty() || !matches!(control, ListControl::CrossReference(_)) {
            controls.switch(control);
        }
        let shown = match control {
            _ if !is_listed => Shown::Never,
            ListControl::Lines(false) => line.shown,
            _ => controls.shown(line.kind, line.depth.into()),
        };
        lister.show(shown);
    }

    fn settings_of(&self, control: ListControl, mut cursor: Cursor) -> Vec<Setting> {
        let heading = self.heading_text(cursor);
        let is_section = cursor.is_at(Kind::Plus);
        let is_bare = cursor.rest.is_empty();
        let first = self.size_in(cursor.take_until(&[Kind::Comma]));
        let width = |column| first.map(|width| Setting::Width(column, width));
        let setting = match control {
            ListControl::Title => Some(Setting::Title(heading)),
            ListControl::Subtitle => Some(Setting::Subtitle(heading)),
            ListControl::Page if is_section => Some(Setting::NewSection),
            ListControl::Page if !is_bare => {
                cursor.eat(Kind::Comma);
                let columns = self.size_in(cursor.rest).map(|columns| Setting::Columns(columns.max(59)));
                return first.map(Setting::Rows).into_iter().chain(columns).collect();
            }
            ListControl::Page | ListControl::NewPage => Some(Setting::NewPage),
            ListControl::Truncate(is_on) => Some(Setting::Truncate(is_on)),
            ListControl::TabSize => first.map(Setting::TabSize),
            ListControl::DepthWidth => width(Column::Depth),
            ListControl::NumberWidth => width(Column::Number),
            ListControl::OffsetWidth => width(Column::Offset),
            ListControl::BytesWidth => width(Column::Bytes),
            ListControl::TextWidth => width(Column::Text),
            _ => None,
        };
        setting.into_iter().collect()
    }

    /// %TITLE takes a string, and TITLE the rest of its line.
    fn heading_text(&self, cursor: Cursor) -> Vec<u8> {
        match cursor.peek() {
            Some(quoted) if quoted.kind == Kind::String && self.sources.text(cursor.last).starts_with(b"%") => {
                unquote(self.sources.text(quoted.span)).0.into_owned()
            }
            _ => {
                let rest = self.sources.text(self.text_after(cursor.last));
                rest.split(|&byte| byte == b';').next().unwrap_or_default().trim_ascii().to_vec()
            }
        }
    }

    /// A number or a constant's name. The evaluator is not asked, because what it meets can change the build.
    fn size_in(&self, tokens: &[Token]) -> Option<usize> {
        let size = match *tokens {
            [number] if number.kind == Kind::Number => usize::try_from(self.number(number.span).ok()?),
            [name] => match self.symbols.global(self.key(name.name))? {
                symbol if symbol.text().is_some() => {
                    return str::from_utf8(symbol.text()?).ok()?.parse().ok().min(Some(MOST));
                }
                symbol => usize::try_from(symbol.term()?.as_constant()?),
            },
            _ => return None,
        };
        size.ok().map(|size| size.min(MOST))
    }
}
