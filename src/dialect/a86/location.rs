//! The location counters, and the directives that move them.
//!
//! There is one segment. Only the code counter has bytes under it; DATA SEGMENT and STRUC have counters of their own,
//! which merely give addresses to names. The data counter starts at the end of the program, and so is unknown until
//! the source has been read.

use super::operator::{Operator, unsigned};
use super::reader::Reader;
use super::symbols::Meaning;
use super::term::{Kind, Term};
use super::tree::{Id, Named, Owner};
use super::unknowns::Unknown;
use super::words::Section;
use crate::diagnostic::{Result, codes};
use crate::program::{Fill, Format, Output, Placement, Segment, SymbolKind};
use crate::source::Span;
use crate::value::Value;
use crate::x86::{Size, Width};

const COM_ORIGIN: u32 = 0x100;

pub struct Location {
    /// END: the address past the last byte of code.
    pub end: Unknown,
    /// The address of the file's first byte.
    start: u32,
    /// The address of the latest ORG, and the lowest under which there were bytes before it.
    origin: u32,
    lowest_written: Option<u32>,
    has_org: bool,
    data_counter: Term,
    /// The line that opened DATA SEGMENT, while it is open.
    data_opened_at: Option<Span>,
    structure: Option<Structure>,
    /// The address of each label in the code, for marking the far end of a jump.
    pub labels: Vec<(i128, Span)>,
    /// Names whose values were not known at their lines, for the record.
    unnoted: Vec<(Named, Term)>,
}

struct Structure {
    name: Option<Named>,
    opened_at: Span,
    start: i128,
    counter: Term,
    /// After SEGMENT AT.
    paragraph: Option<u16>,
}

impl Location {
    pub fn new(end: Unknown) -> Location {
        Location {
            end,
            start: COM_ORIGIN,
            origin: COM_ORIGIN,
            lowest_written: None,
            has_org: false,
            data_counter: Term::unknown(end),
            data_opened_at: None,
            structure: None,
            labels: Vec::new(),
            unnoted: Vec::new(),
        }
    }

    /// The counter in force, unless it is that of the code.
    fn counter(&mut self) -> Option<&mut Term> {
        match &mut self.structure {
            Some(structure) => Some(&mut structure.counter),
            None => self.data_opened_at.map(|_| &mut self.data_counter),
        }
    }

    pub fn is_in_code(&self) -> bool {
        self.structure.is_none() && self.data_opened_at.is_none()
    }

    pub fn open_data_segment(&self) -> Option<Span> {
        self.data_opened_at.filter(|_| self.structure.is_none())
    }
}

impl Reader<'_> {
    pub fn open_program(&mut self) -> Result<()> {
        let start = Span::new(self.input.modules[0].start, self.input.modules[0].start);
        let segment = self.program.add_segment(Segment::new("CODE", self.mode.width, start))?;
        self.program.select(segment);
        self.program.org(COM_ORIGIN, start);
        Ok(())
    }

    /// The file runs to where the code counter ends up, even if that is below bytes that were written.
    pub fn close_program(&mut self) {
        let closed = self.close_structure();
        self.report(closed);
        self.settle(self.location.end, Term::number(self.code_counter()));
        self.note_written();
        let Location { start, lowest_written, .. } = self.location;
        if self.input.options.format == Some(Format::Bin)
            && !self.location.has_org
            && self.input.lone_instruction.is_none()
        {
            self.warn_of_origin();
        }
        let first = match self.input.options.format {
            Some(Format::Bin) => lowest_written.map_or(start, |lowest| lowest.max(start)),
            _ => start,
        };
        self.program.output = Output {
            placement: Placement::Flat { origin: 0 },
            format: Some(if start == 0 || !self.program.current().is_limited { Format::Bin } else { Format::Com }),
            filler: Fill::NOP,
            cut: Some((first.into(), self.program.here())),
            ..Output::default()
        };
        for (named, term) in std::mem::take(&mut self.location.unnoted) {
            self.note_definition(named, self.unknowns.latest(term));
        }
    }

    /// A86 starts at 0 when its output is named .BIN. Here the name of a file never changes its bytes.
    fn warn_of_origin(&mut self) {
        let Some(&(_, label)) = self.location.labels.first() else { return };
        let problem = codes::ORIGIN_ASSUMED.at(label, "with no ORG, addresses start at 0100, as in a .COM");
        self.diagnostics.push(problem.help("A86 starts at 0 when it is asked for a .BIN file: write `ORG 0` for that"));
    }

    pub fn code_counter(&self) -> u32 {
        self.program.current().counter()
    }

    fn note_written(&mut self) {
        let Location { origin, lowest_written, .. } = self.location;
        if self.code_counter() > origin {
            self.location.lowest_written = Some(lowest_written.map_or(origin, |lowest| lowest.min(origin)));
        }
    }

    pub fn note_definition(&mut self, named: Named, term: Term) {
        if !self.program.record.is_whole() {
            return;
        }
        let is_here = self.location.is_in_code() && term.number == self.code_counter().into();
        let kind = match term.kind {
            _ if term.unknown.is_some() => return self.location.unnoted.push((named, term)),
            Kind::Memory(address) => SymbolKind::Variable(address.size.map_or(0, Size::bytes)),
            Kind::Number | Kind::Far if is_here => SymbolKind::Label,
            Kind::Number | Kind::Far | Kind::Structure => SymbolKind::Constant,
            _ => return,
        };
        let value = if is_here { self.program.here() } else { Value::constant(term.number as i64) };
        self.program.note_symbol(named.span, value, kind);
        self.lister.define(self.names.text(named.name), named.span, Some((value, kind)));
    }

    /// `$`, so many bytes into the statement.
    pub fn location_ahead(&mut self, offset: u64, span: Span) -> Result<Term> {
        let here = match self.location.counter().copied() {
            Some(counter) if counter.has_registers() => Term::number(counter.number),
            Some(counter) => counter,
            None => Term::number(self.code_counter()),
        };
        if offset == 0 { Ok(here) } else { self.apply(Operator::Add, here, Term::number(offset), span) }
    }

    pub fn define_label(&mut self, named: Named, kind: Kind) -> Result<()> {
        let paragraph = self.location.structure.as_ref().and_then(|structure| structure.paragraph);
        let term = Term { kind, paragraph, ..self.location_ahead(0, named.span)? };
        if self.location.is_in_code() {
            self.location.labels.push((term.number, named.span));
        }
        self.define(named, Meaning::Value(term))
    }

    /// In a structure, the variable carries the registers of the structure's address.
    pub fn define_variable(&mut self, named: Named, size: Size) -> Result<()> {
        let here = self.location.counter().copied().unwrap_or(Term::number(self.code_counter()));
        let paragraph = self.location.structure.as_ref().and_then(|structure| structure.paragraph);
        let term = self.apply(Operator::Memory(Some(size)), Term::NOTHING, here, named.span)?;
        self.define(named, Meaning::Value(Term { paragraph, ..term }))
    }

    /// Applies an operator to a counter that is not the code's. Any registers in it stay.
    pub fn move_counter(&mut self, operator: Operator, amount: i128) -> Result<()> {
        let here = self.location_ahead(0, self.statement)?;
        let moved = self.apply(operator, here, Term::number(amount), self.statement)?;
        self.set_counter(moved);
        Ok(())
    }

    fn set_counter(&mut self, to: Term) {
        if let Some(counter) = self.location.counter() {
            *counter = if counter.has_registers() { Term { number: to.number, ..*counter } } else { to };
        }
    }

    pub fn org(&mut self, id: Id) -> Result<()> {
        let operand = self.operand(id)?;
        if self.location.open_data_segment().is_some() && operand.term.kind == Kind::Number {
            self.set_counter(operand.term);
            return Ok(());
        }
        let address = self.constant_of(&operand, "the address after ORG")?;
        let address = unsigned(address, self.arithmetic()) as u32;
        if !self.location.is_in_code() {
            self.set_counter(Term::number(address));
            return Ok(());
        }
        self.note_written();
        (self.location.origin, self.location.has_org) = (address, true);
        if address < self.location.start || address == COM_ORIGIN {
            self.location.start = address;
        }
        self.program.org(address, self.statement);
        Ok(())
    }

    pub fn even(&mut self, id: Option<Id>) -> Result<()> {
        let boundary = id.map_or(Ok(2), |id| self.constant(id, "the boundary after EVEN"))?;
        if !self.location.is_in_code() {
            return self.move_counter(Operator::Even, boundary);
        }
        self.program.align(u32::try_from(boundary).unwrap_or(u32::MAX), Fill::Byte(Fill::NOP), self.statement);
        Ok(())
    }

    pub fn set_width(&mut self, width: Width) {
        self.mode.width = width;
        if width == Width::Bits32 {
            self.lessons.note_a386(self.statement);
            let segment = self.program.spot().segment;
            self.program.segment_mut(segment).is_limited = false;
        }
    }

    pub fn open_segment(&mut self, owner: Owner, at: Option<Id>) -> Result<()> {
        self.close_structure()?;
        self.location.data_opened_at = matches!(owner, Owner::Section(Section::Data)).then_some(self.statement);
        match (owner, at) {
            (Owner::Named(named), Some(at)) => {
                let paragraph = self.constant(at, "the paragraph after AT");
                self.start_structure(None, Term::number(0), Some(*paragraph.as_ref().unwrap_or(&0) as u16));
                self.define(named, Meaning::Value(paragraph.as_ref().map_or(Term::BROKEN, |&at| Term::number(at))))?;
                paragraph.map(drop)
            }
            (Owner::Named(named), None) if self.meaning(named.name).is_none() => {
                self.define(named, Meaning::Value(Term::of(Kind::Segment)))
            }
            _ => Ok(()),
        }
    }

    /// A bare ENDS, or CODE ENDS, does not leave the DATA SEGMENT.
    pub fn ends(&mut self, owner: Owner) -> Result<()> {
        if self.location.structure.is_none() && !matches!(owner, Owner::None | Owner::Section(Section::Code)) {
            self.location.data_opened_at = None;
        }
        self.close_structure()
    }

    pub fn open_structure(&mut self, name: Option<Named>, address: Option<Id>) -> Result<()> {
        let start = address.map_or(Ok(Term::number(0)), |id| {
            let operand = self.operand(id)?;
            self.require_known(operand.term, operand.span, "the address of a structure")?;
            match operand.term.address() {
                Some(_) if operand.term.has_registers() => Ok(operand.term),
                Some(_) => Ok(Term::number(operand.term.number)),
                None => self.constant_of(&operand, "the address of a structure").map(Term::number),
            }
        });
        self.close_structure()?;
        self.start_structure(name, *start.as_ref().unwrap_or(&Term::number(0)), None);
        start.map(drop)
    }

    fn start_structure(&mut self, name: Option<Named>, counter: Term, paragraph: Option<u16>) {
        let (opened_at, start) = (self.statement, counter.number);
        self.location.structure = Some(Structure { name, opened_at, start, counter, paragraph });
    }

    fn close_structure(&mut self) -> Result<()> {
        let Some(Structure { name: Some(name), start, counter, .. }) = self.location.structure.take() else {
            return Ok(());
        };
        self.define(name, Meaning::Value(Term::number(counter.number - start).as_kind(Kind::Structure)))
    }

    /// After the error the block counts as closed, since the likeliest mistake is a missing ENDS.
    pub fn require_code(&mut self) -> Result<()> {
        let (opened_at, block, cure) = match (&self.location.structure, self.location.data_opened_at) {
            (Some(structure), _) => (structure.opened_at, "a structure", "ENDS"),
            (None, Some(opened_at)) => (opened_at, "DATA SEGMENT", "DATA ENDS"),
            (None, None) => return Ok(()),
        };
        self.location.data_opened_at = None;
        self.close_structure()?;
        let problem = codes::MISPLACED.at(self.statement, format!("an instruction cannot stand in {block}"));
        Err(problem
            .label(opened_at, "this only names addresses, and stores nothing")
            .help(format!("end it with `{cure}` first")))
    }
}
