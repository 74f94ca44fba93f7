//! The cross-reference: which lines define each name, and which use it.
//!
//! The uses are the words of a line once it has been read, less those that it defined. A shorthand such as .CODE also
//! counts for the names that its long form would have had.

use crate::dialect::masm::Reader;
use crate::dialect::masm::symbols::{Class, Scope, SymbolId};
use crate::dialect::masm::syntax::{Block, Condition, Cursor, Directive, Head, Section};
use crate::lex::{Kind, Name, Token, is_name_byte};
use crate::program::listed::Reference;
use crate::source::Span;
use crate::value::Frame;
use crate::x86::Register;

/// The names followed through text equates for one line. They can multiply without end.
const MOST_REPLACED: usize = 256;

#[derive(Default)]
pub struct Recorder {
    /// Each name, where it is mentioned, and whether it is defined there.
    list: Vec<(Named, Span, bool)>,
    statement: Mentions,
}

#[derive(Clone, Copy)]
enum Named {
    Symbol(SymbolId),
    /// A name that the reader has not met yet, such as one that PUBLIC gives.
    Unmet(Name),
}

/// What is known about the words of the statement being read.
#[derive(Default)]
pub struct Mentions {
    defined: Vec<SymbolId>,
    /// Definitions that TASM makes only when it has read their operands.
    late: Vec<(SymbolId, Span)>,
    /// Where the words stop being names, as a macro's arguments do.
    end: Option<u32>,
}

impl Recorder {
    /// Gives what has to be put back when the statement ends.
    pub fn start_statement(&mut self) -> Mentions {
        std::mem::take(&mut self.statement)
    }

    pub fn stop_after(&mut self, word: Span) {
        self.statement.end.get_or_insert(word.end);
    }

    pub fn finish(self, reader: &Reader) -> Vec<Reference> {
        let meant = |id| reader.outer_symbol(id).filter(|_| !reader.symbols[id].is_defined()).unwrap_or(id);
        let reference = |(named, at, is_definition)| {
            let id = match named {
                Named::Symbol(id) => id,
                Named::Unmet(name) => reader.symbols.find(Scope::GLOBAL, name)?,
            };
            Some(Reference { key: meant(id).index(), at, is_definition })
        };
        self.list.into_iter().filter_map(reference).collect()
    }
}

impl Reader<'_> {
    /// There is none without `/c`, or after .XCREF.
    fn recorder(&mut self) -> Option<&mut Recorder> {
        let lister = self.lister.as_mut()?;
        lister.references.as_mut().filter(|_| lister.controls.records_references())
    }

    pub(super) fn list_defining(&mut self, id: SymbolId, name: Token) {
        let class = self.symbols[id].class;
        let Some(recorder) = self.recorder() else { return };
        recorder.statement.defined.push(id);
        match class {
            Class::Segment => {}
            Class::Label | Class::Procedure | Class::Macro | Class::Type => {
                recorder.list.push((Named::Symbol(id), name.span, true))
            }
            _ => recorder.statement.late.push((id, name.span)),
        }
    }

    pub(super) fn list_mention(&mut self, name: &[u8], at: Span, is_definition: bool) {
        let id = self.names.find(name).and_then(|name| self.symbol_named(name));
        self.recorder()
            .into_iter()
            .for_each(|recorder| recorder.list.extend(id.map(|id| (Named::Symbol(id), at, is_definition))));
    }

    pub(super) fn list_uses(&mut self, tokens: &[Token], outer: Mentions) {
        let Some(recorder) = self.lister.as_mut().and_then(|lister| lister.references.as_mut()) else { return };
        let Mentions { mut defined, late, end } = std::mem::replace(&mut recorder.statement, outer);
        let mut found = Vec::new();
        let is_name = |token: &&Token| token.kind == Kind::Word && end.is_none_or(|end| token.span.end <= end);
        for token in tokens.iter().filter(is_name) {
            let Some(id) = self.symbol_named(token.name) else {
                found.extend(
                    (self.head(*token) == Head::None).then(|| (Named::Unmet(self.key(token.name)), token.span, false)),
                );
                continue;
            };
            match defined.iter().position(|&own| own == id) {
                Some(index) => drop(defined.swap_remove(index)),
                None => found
                    .extend(self.with_replacements(id).into_iter().map(|id| (Named::Symbol(id), token.span, false))),
            }
        }
        found.extend(late.into_iter().map(|(id, at)| (Named::Symbol(id), at, true)));
        self.recorder().into_iter().for_each(|recorder| recorder.list.append(&mut found));
    }

    /// A symbol, and if it is a text equate, those that its text names.
    fn with_replacements(&self, id: SymbolId) -> Vec<SymbolId> {
        let (mut ids, mut next) = (vec![id], 0);
        while let Some(&id) = ids.get(next) {
            let text = self.symbols[id].text().map_or(&[][..], |text| text);
            let words = text.split(|&byte| !is_name_byte(byte)).filter_map(|word| self.names.find(word));
            let room = MOST_REPLACED - ids.len();
            ids.extend(words.filter_map(|name| self.symbol_named(name)).take(room));
            next += 1;
        }
        ids
    }

    pub(super) fn list_directive_references(
        &mut self,
        directive: Directive,
        name: Option<Token>,
        cursor: Cursor,
        was_in_structure: bool,
    ) {
        if self.recorder().is_none() {
            return;
        }
        let is_text =
            name.and_then(|name| self.symbol_named(name.name)).is_some_and(|id| self.symbols[id].text().is_some());
        let has_no_uses = match directive {
            Directive::Equ => is_text,
            Directive::If(condition, _) | Directive::ElseIf(condition, _) => condition != Condition::NonZero,
            Directive::Block(block) => !matches!(block, Block::Repeat | Block::While),
            Directive::Endp | Directive::Ends | Directive::Segment | Directive::Structure { .. } => true,
            Directive::Macro | Directive::Purge | Directive::Global | Directive::Model | Directive::Section(_) => true,
            Directive::List(_)
            | Directive::Include
            | Directive::Comment
            | Directive::Echo
            | Directive::Coprocessor(_)
            | Directive::Ignored => true,
            _ => false,
        };
        if has_no_uses {
            let start = name.map_or(cursor.last, |name| name.span).start.min(cursor.last.start);
            self.recorder().into_iter().for_each(|recorder| recorder.stop_after(Span::new(start, start)));
        }
        let at = cursor.last;
        let frame = |frame: Frame| self.frame_name(frame).to_owned();
        let open = self.segments.open.last().map(|&segment| frame(Frame::Segment(segment)));
        let (code, data) = (frame(self.assumed_frame(Register::Cs)), frame(self.assumed_frame(Register::Ds)));
        // In the tiny model CS holds the group, and .CODE assumes nothing anew.
        let code = Some(&*code).filter(|_| matches!(self.assumed_frame(Register::Cs), Frame::Segment(_)));
        let entered = ["@curseg", "@wordsize"];
        let (open, mut defined, mut used) = (open.as_deref(), Vec::new(), Vec::new());
        let own_code = format!("{}_TEXT", self.module_name());
        let group = name.map(|name| self.sources.quote(name.span).into_owned());
        match directive {
            Directive::Model => {
                defined.extend(["@32bit", "@code", "@codesize", "@data", "@datasize", "@interface"]);
                defined.extend(["@model", "@stack", "_text", &own_code, "_data", "dgroup"]);
                defined.extend(code.map(|_| "@code"));
                used.extend(code.into_iter().chain([&*data]));
            }
            Directive::Section(Section::Stack) if self.sources.text(at).starts_with(b".") => defined.push("stack"),
            Directive::Section(Section::Code) => {
                defined.extend(entered.into_iter().chain(open).chain(code.map(|_| "@code")));
                used.extend(code);
            }
            Directive::Section(Section::FarData) => defined.extend(entered.into_iter().chain(open).chain(["@fardata"])),
            Directive::Section(Section::FarBlank) => {
                defined.extend(entered.into_iter().chain(open).chain(["@fardata?"]))
            }
            Directive::Section(_) | Directive::Segment => defined.extend(entered.into_iter().chain(open)),
            Directive::Ends if open.is_some() && !was_in_structure => defined.extend(entered),
            Directive::Processor { .. } => defined.extend(["@cpu", "@wordsize"]),
            Directive::Group => defined.extend(group.as_deref()),
            _ => {}
        }
        for (names, is_definition) in [(defined, true), (used, false)] {
            names.into_iter().for_each(|name| self.list_mention(name.to_lowercase().as_bytes(), at, is_definition));
        }
    }
}
