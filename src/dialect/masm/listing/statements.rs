//! What stands beside a directive or a definition: an offset, a value, or the default of a field.

use super::Lister;
use crate::diagnostic::Result;
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Type, TypeKind};
use crate::dialect::masm::symbols::{Class, SymbolId};
use crate::dialect::masm::syntax::{Cursor, Directive, Section};
use crate::lex::Token;
use crate::program::listed::{Counter, LineKind, Note};
use crate::program::{Datum, Spot};
use crate::source::{CTRL_Z, Span};
use crate::x86::Cpu;

impl Lister {
    fn place(&mut self, counter: Counter) {
        self.line().into_iter().for_each(|line| line.counter = counter);
    }
}

impl Reader<'_> {
    /// The lister, unless the line is one that only the first pass reads, which has nothing beside it.
    #[inline]
    fn placing_lister(&mut self) -> Option<&mut Lister> {
        self.lister.as_deref_mut().filter(|_| !self.conditions.is_absent_from_last_pass())
    }

    fn open_spot(&self) -> Option<Spot> {
        self.segments.open.last().map(|_| self.program.spot())
    }

    fn counter(&self) -> Counter {
        let in_structure = self.offset_in_structure().map(Counter::InStructure);
        in_structure.or(self.open_spot().map(Counter::At)).unwrap_or(Counter::Number(0))
    }

    /// Outside the segments, an offset has as many digits as the model's would.
    fn widened(&self, counter: Counter) -> Counter {
        match counter {
            Counter::Number(number) if self.has_wide_model() => Counter::InStructure(number),
            other => other,
        }
    }

    /// Carries out a directive, and watches what comes of it.
    pub fn listed_directive(&mut self, directive: Directive, name: Option<Token>, cursor: Cursor) -> Result<()> {
        let (before, stack) = (self.counter(), self.stack_counter());
        let result = self.carry_out(directive, name, cursor);
        let (after, is_dotted) = (self.counter(), self.sources.text(cursor.last).starts_with(b"."));
        self.list_directive_references(directive, name, cursor, matches!(before, Counter::InStructure(_)));
        self.list_declaration(directive, name, cursor);
        let counter = match (directive, before, after) {
            (Directive::List(control), ..) => {
                self.list_control(control, cursor);
                None
            }
            (Directive::End, ..) => {
                self.list_end(cursor);
                None
            }
            (Directive::Section(Section::Stack), ..) if is_dotted => Some(stack),
            (Directive::Structure { .. }, Counter::At(spot), _) => Some(Counter::WideAt(spot)),
            (Directive::Structure { .. }, Counter::Number(_), _) => Some(Counter::InStructure(0)),
            (Directive::Segment, ..) => Some(after),
            // Within a union the next offset is its start, so a nested block ends at the higher of the two.
            (Directive::Ends, Counter::InStructure(inner), Counter::InStructure(outer)) => {
                Some(Counter::InStructure(inner.max(outer)))
            }
            (Directive::Ends, Counter::InStructure(_), _) => self.lister.as_ref().map(|it| it.names.last_size()),
            (Directive::Align | Directive::Even { .. }, Counter::InStructure(from), Counter::InStructure(to)) => {
                let gap = (to > from).then(|| Note::Padding(to - from));
                self.placing_lister().zip(gap).map(|(lister, gap)| lister.note(gap)).map(|()| before)
            }
            (Directive::Model | Directive::Section(_) | Directive::Structure { .. }, ..) => Some(before),
            (Directive::Endp | Directive::Ends, ..) => Some(before),
            _ => None,
        };
        if let Directive::Coprocessor(its_processor) = directive {
            self.list_coprocessor(its_processor, cursor.last);
        }
        let counter = counter.map(|counter| self.widened(counter));
        let Some(lister) = self.placing_lister() else { return result };
        counter.into_iter().for_each(|counter| lister.place(counter));
        match directive {
            Directive::Section(Section::Stack) => lister.note(Note::NoBytes),
            Directive::Startup => lister.has_startup = true,
            Directive::Processor { cpu, .. } => lister.listed.is_wide |= cpu >= Cpu::I386,
            _ => {}
        }
        result
    }

    fn stack_counter(&self) -> Counter {
        let known = self.names.find(b"stack").and_then(|name| self.frame_named(name));
        let segment = known.and_then(|term| self.program.segment_of(term.value));
        Counter::Number(segment.map_or(0, |id| self.program.segment(id).counter()))
    }

    fn list_end(&mut self, cursor: Cursor) {
        let Some(lister) = &mut self.lister else { return };
        lister.end = Some((lister.statement.position, self.diagnostics.iter().len()));
        if lister.has_startup && cursor.rest.is_empty() {
            self.list_implied("\tEND @Startup");
            self.list_mention(b"@startup", Span::new(self.line.end, self.line.end), false);
        }
    }

    /// A line that TASM generates, where the reader does the work without one.
    pub fn list_implied(&mut self, text: &str) {
        let Some(lister) = &mut self.lister else { return };
        let line = lister.generated_line(Span::new(self.line.end, self.line.end), self.program.sequence());
        lister.push(line);
        lister.listed.notes.push((lister.latest, Note::Text(text.into())));
    }

    #[inline]
    pub fn list_definition(&mut self, id: SymbolId, name: Token) {
        if self.lister.is_none() {
            return;
        }
        self.list_name(id, name);
        let counter = self.counter();
        if matches!(self.symbols[id].class, Class::Label | Class::Procedure | Class::Variable) {
            self.placing_lister().into_iter().for_each(|lister| lister.place(counter));
        }
    }

    #[inline]
    pub fn list_data(&mut self, ty: Type) {
        if let (Some(lister), TypeKind::Structure(_)) = (self.placing_lister(), ty.kind) {
            lister.note(Note::Instances(ty.size));
        }
    }

    pub fn list_field(&mut self, default: &[Datum]) {
        let counter = self.counter();
        let Some(lister) = self.placing_lister() else { return };
        lister.place(counter);
        lister.note(Note::Default(default.to_vec()));
    }

    pub fn list_start_of_file(&mut self, text: Span, last_bytes: Option<[u8; 2]>) {
        if let (Some(lister), Some([b' '.. | b'\t', CTRL_Z])) = (&mut self.lister, last_bytes) {
            lister.abrupt_ends.push(text.end);
        }
    }

    /// An included file has an empty line after its last, unless a Ctrl-Z ends that line.
    #[inline]
    pub fn list_end_of_file(&mut self, end: Span, level: usize) {
        let Some(lister) = self.lister.as_mut().filter(|_| level > 1) else { return };
        if lister.abrupt_ends.pop_if(|abrupt| *abrupt == end.end).is_none() {
            self.list_line(end, level, LineKind::Written);
        }
    }
}
