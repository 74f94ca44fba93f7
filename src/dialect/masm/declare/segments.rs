//! SEGMENT, ENDS and GROUP, and moving the location counter.

use rustc_hash::FxHashMap;

use super::emu8086::Flat;
use super::model::Model;
use crate::diagnostic::{Problem, Result, codes, past_limit};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, TermKind};
use crate::dialect::masm::profile::Linker;
use crate::dialect::masm::symbols::{Class, Meaning};
use crate::dialect::masm::syntax::{Cursor, Directive, Language};
use crate::lex::{Kind, Name, Token, unquote};
use crate::limits;
use crate::program::{Combine, Fill, Group, Place, Segment, Spot};
use crate::source::Span;
use crate::value::{Frame, GroupId, SegmentId, Value};
use crate::x86::{Register, Width};

pub struct Segments {
    /// The innermost is current.
    pub open: Vec<SegmentId>,
    /// Those that GROUP has named before they are declared.
    awaited: FxHashMap<Name, GroupId>,
    pub(super) model: Option<Model>,
    /// The one that .CODE or its kin opened, which needs no ENDS.
    pub(super) simplified: Option<SegmentId>,
    pub(super) flat: Option<Flat>,
    pub language: Language,
    pub(super) is_alphabetical: bool,
    /// The processor directive that makes new segments 32-bit, if one is in force.
    pub(super) widened_at: Option<Span>,
    /// The first segment that it did make so.
    pub(super) widened: Option<(SegmentId, Span)>,
    /// Where each one's last `?` or DUP ends, if the profile cares.
    last_breaks: FxHashMap<SegmentId, Spot>,
}

impl Segments {
    #[inline]
    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }
}

impl Default for Segments {
    fn default() -> Segments {
        let (open, awaited, language) = (Vec::new(), FxHashMap::default(), Language::None);
        Segments {
            open,
            awaited,
            model: None,
            simplified: None,
            flat: None,
            language,
            is_alphabetical: false,
            widened_at: None,
            widened: None,
            last_breaks: FxHashMap::default(),
        }
    }
}

impl Reader<'_> {
    #[inline]
    pub fn open_segment(&mut self, at: Span) -> Result<SegmentId> {
        match self.segments.open.last() {
            Some(&segment) => Ok(segment),
            None if self.profile.needs_no_frame => self.resume_last_segment(at),
            None => Err(self.outside_segments(at)),
        }
    }

    #[cold]
    fn outside_segments(&self, at: Span) -> Problem {
        codes::MISPLACED.at(at, "this stands outside any segment").help(match (self.segments.model, self.is_ideal()) {
            (Some(_), false) => "code goes after .CODE, and data after .DATA",
            (Some(_), true) => "code goes after CODESEG, and data after DATASEG",
            (None, false) => "start with `.model small` and `.code`, or open a segment with `name SEGMENT`",
            (None, true) => "start with `MODEL small` and `CODESEG`, or open a segment with `SEGMENT name`",
        })
    }

    pub fn segment_directive(&mut self, name: Token, mut cursor: Cursor) -> Result<()> {
        if self.segments.flat.is_some() {
            return self.define_text(name, Class::Text, b"CS".to_vec());
        }
        let known = self.frame_named(name.name).map(|term| term.home);
        let width = self.usual_width();
        let mut segment =
            Segment { alignment: 16, ..Segment::new(self.sources.quote(name.span).to_uppercase(), width, name.span) };
        let attributes = self.segment_attributes(&mut segment, &mut cursor);
        let id = match known {
            Some(Frame::Segment(id)) => id,
            _ => {
                if segment.name == "STACK" && self.profile.linker == Linker::SourceOrder {
                    segment.combine = Combine::Stack;
                }
                let id = self.declare_segment(name, segment)?;
                if let (Ok(false), Some(directive)) = (&attributes, self.widening()) {
                    self.segments.widened.get_or_insert((id, directive));
                }
                id
            }
        };
        if self.segments.open.len() >= limits::NESTING {
            return Err(past_limit(name.span, limits::NESTING, "segments open at once"));
        }
        self.segments.open.push(id);
        self.enter_current_segment();
        attributes.and_then(|_| self.finish(cursor))
    }

    /// That of a new segment which does not state its own.
    pub fn usual_width(&self) -> Width {
        if self.widening().is_some() { Width::Bits32 } else { Width::Bits16 }
    }

    /// The directive that makes a new segment 32-bit. In Ideal mode none does.
    pub(super) fn widening(&self) -> Option<Span> {
        self.segments.widened_at.filter(|_| !self.is_ideal())
    }

    /// Says whether the width is stated.
    fn segment_attributes(&mut self, segment: &mut Segment, cursor: &mut Cursor) -> Result<bool> {
        let mut has_width = false;
        while let Some(token) = cursor.peek() {
            match (token.kind, self.lower(token)) {
                (Kind::String, _) => {
                    segment.class = String::from_utf8_lossy(&unquote(self.sources.text(token.span)).0).to_uppercase()
                }
                (Kind::Comma, _) | (_, "readonly" | "readwrite" | "execonly" | "execread" | "uninit") => {}
                (_, "byte") => segment.alignment = 1,
                (_, "word") => segment.alignment = 2,
                (_, "dword") => segment.alignment = 4,
                (_, "para") => segment.alignment = 16,
                (_, "page") => segment.alignment = 256,
                (_, "mempage") => segment.alignment = 4096,
                (_, "private") => segment.combine = Combine::Private,
                (_, "public" | "virtual") => segment.combine = Combine::Public,
                (_, "stack") => segment.combine = Combine::Stack,
                (_, "common") => segment.combine = Combine::Common,
                (_, "memory") => segment.combine = Combine::Memory,
                (_, word @ ("use16" | "use32" | "flat")) => {
                    segment.width = if word == "use16" { Width::Bits16 } else { Width::Bits32 };
                    (segment.is_limited, has_width) = (word == "use16", true);
                }
                (_, "at") => {
                    let is_attribute = |token: &Token| {
                        token.kind == Kind::String || matches!(self.lower(*token), "use16" | "use32" | "para")
                    };
                    let length = cursor.rest[1..].iter().take_while(|token| !is_attribute(token)).count();
                    let paragraph = self.constant_of(&cursor.rest[1..=length], token.span)?;
                    let too_big = |_| {
                        codes::VALUE_OUT_OF_RANGE
                            .at(token.span, "a segment's address is a paragraph number, up to 0FFFFh")
                    };
                    segment.combine = Combine::At(u16::try_from(paragraph).map_err(too_big)?);
                    cursor.take(length);
                }
                _ => return Err(self.expected(cursor, "an alignment, a combine type, USE16 or a class in quotes")),
            }
            cursor.take(1);
        }
        Ok(has_width)
    }

    pub(super) fn declare_segment(&mut self, name: Token, mut segment: Segment) -> Result<SegmentId> {
        segment.module = self.module;
        segment.group = segment.group.or(self.segments.awaited.remove(&self.key(name.name)));
        if self.profile.linker == Linker::SourceOrder {
            (segment.class, segment.alignment, segment.group) = (segment.name.clone(), 16, None);
        }
        let id = self.program.add_segment(segment)?;
        let term = self.frame_term(Frame::Segment(id));
        let defined = self.define(name, Class::Segment, Meaning::Term(term));
        self.diagnostics.keep(defined);
        Ok(id)
    }

    /// What the name of a segment or a group comes to.
    pub fn frame_term(&mut self, frame: Frame) -> Term {
        let start = match frame {
            Frame::Segment(segment) => self.program.start_of(segment),
            Frame::Group(group) => Value::offset_of(self.program.add_place(Place::GroupStart(group))),
            Frame::Own => Value::ZERO,
        };
        Term { kind: TermKind::Segment, value: start.paragraph(), home: frame, ..Term::ZERO }
    }

    pub fn frame_name(&self, frame: Frame) -> &str {
        match frame {
            Frame::Segment(segment) => &self.program.segment(segment).name,
            Frame::Group(group) => &self.program.group(group).name,
            Frame::Own => "nothing",
        }
    }

    pub(super) fn enter_current_segment(&mut self) {
        let Some(&id) = self.segments.open.last() else { return };
        self.program.select(id);
        self.context.mode.width = self.program.segment(id).width;
        self.predefine_text("@curseg", self.program.segment(id).name.clone());
        self.predefine_text("@wordsize", self.context.mode.width.size().bytes().to_string());
        if !self.profile.needs_assume_cs {
            let own = Frame::Segment(id);
            self.assume_frame(Register::Cs, self.group_of(own).unwrap_or(own));
        }
    }

    /// ENDS closes a structure if one is open, and otherwise a segment.
    pub fn close_block(&mut self, name: Option<Token>, cursor: Cursor) -> Result<()> {
        if self.offset_in_structure().is_some() {
            return self.close_structure(name);
        } else if self.segments.flat.is_some() {
            return Ok(());
        }
        let Some(closed) = self.segments.open.pop() else {
            let problem = codes::UNBALANCED_BLOCK
                .at(name.map_or(cursor.last, |name| name.span), "no segment is open for this ENDS");
            return self.tolerate(self.profile.forgives_stray_directives, problem);
        };
        self.enter_current_segment();
        let segment = self.program.segment(closed);
        let opened = Token::made_up(self.names.intern(segment.name.as_bytes()), segment.declared_at);
        self.check_closing_name(name, Some(opened)).and_then(|()| self.finish(cursor))
    }

    pub(super) fn check_closing_name(&mut self, written: Option<Token>, opened: Option<Token>) -> Result<()> {
        if let (Some(written), Some(opened)) = (written, opened)
            && self.names.folded(written.name) != self.names.folded(opened.name)
        {
            let message = format!("this closes `{}`", self.names.quote(opened.name));
            self.diagnostics.push(codes::UNCLOSED_BLOCK.at(written.span, message).label(opened.span, "it starts here"));
        }
        Ok(())
    }

    pub fn group_directive(&mut self, name: Token, cursor: Cursor) -> Result<()> {
        let group = self.declare_group(name)?;
        self.each_in_list(cursor, |reader, cursor| {
            reader.eat_word(cursor, "seg");
            let member = reader.expect_name(cursor)?;
            match reader.symbols.global(reader.key(member.name)).and_then(|symbol| symbol.term()).map(|term| term.home)
            {
                Some(Frame::Segment(segment)) => reader.program.segment_mut(segment).group = Some(group),
                Some(_) => return Err(codes::BAD_EXPRESSION.at(member.span, "only a segment can be in a group")),
                None => drop(reader.segments.awaited.insert(reader.key(member.name), group)),
            }
            Ok(())
        })
    }

    pub(super) fn declare_group(&mut self, name: Token) -> Result<GroupId> {
        if let Some(Term { home: Frame::Group(group), .. }) = self.frame_named(name.name) {
            return Ok(group);
        }
        let (text, groups) = (self.names.quote(name.name).to_uppercase(), &mut self.program.groups);
        let index = groups.iter().position(|group| group.name == text).unwrap_or(groups.len());
        if index >= limits::SEGMENTS {
            return Err(past_limit(name.span, limits::SEGMENTS, "groups"));
        } else if index == groups.len() {
            groups.push(Group { name: text });
        }
        let term = self.frame_term(Frame::Group(GroupId(index as u16)));
        self.define_term(name, Class::Segment, term).map(|_| GroupId(index as u16))
    }

    pub fn origin(&mut self, cursor: Cursor) -> Result<()> {
        let node = self.parse_expression(cursor.rest, cursor.last)?;
        let (Some(term), at) = (self.evaluate_now(node)?, self.tree.span(node)) else { return Ok(()) };
        if !term.is_offset && matches!(term.home, Frame::Segment(home) if Some(&home) != self.segments.open.last()) {
            return Err(codes::ADDRESS_ARITHMETIC.at(at, "ORG cannot go to an address in another segment"));
        }
        let offset = match self.program.offset_as_number(term.value, at) {
            Some(offset) if !term.has_registers() => offset,
            _ => self.constant(&term, at)?,
        };
        if self.offset_in_structure().is_some() {
            let below_zero = |_| codes::UNSUPPORTED.at(at, "ea86 has no fields with negative offsets");
            self.move_in_structure(u32::try_from(offset).map_err(below_zero)?);
            return Ok(());
        }
        if let Err(outside) = self.open_segment(cursor.last) {
            self.list_no_warning(outside.span);
            return self.tolerate(self.profile.forgives_stray_directives, outside.help("here ORG does nothing"));
        }
        let offset = u32::try_from(offset)
            .map_err(|_| codes::VALUE_OUT_OF_RANGE.at(at, "ORG cannot go below the start of the segment"))?;
        if !self.is_repeated_origin(offset) {
            self.program.org(offset, cursor.last.to(at));
        }
        Ok(())
    }

    /// EVEN, EVENDATA and ALIGN.
    pub fn alignment(&mut self, directive: Directive, cursor: Cursor) -> Result<()> {
        let to = if directive == Directive::Align { self.constant_at(cursor)? } else { 2 };
        let not_a_power = || codes::VALUE_OUT_OF_RANGE.at(cursor.span(), "an alignment must be a power of two");
        let to = u32::try_from(to).ok().filter(|to| to.is_power_of_two()).ok_or_else(not_a_power)?;
        if let Some(offset) = self.offset_in_structure() {
            self.move_in_structure(offset.checked_next_multiple_of(to).unwrap_or(offset));
            return Ok(());
        }
        let segment = self.open_segment(cursor.last).map(|id| self.program.segment(id))?;
        let spot = self.program.spot();
        let follows_break = self.segments.last_breaks.get(&spot.segment) == Some(&spot);
        let fill = match self.profile.code_padding {
            _ if directive == (Directive::Even { reserves: true }) || follows_break => Fill::Reserved,
            Fill::Idle(_) if !segment.has_code && self.segments.simplified.is_none_or(|_| segment.class != "CODE") => {
                Fill::Byte(0)
            }

            fill => fill,
        };
        if to > segment.alignment {
            let message = format!(
                "the segment itself may start on any multiple of {}, so this cannot be promised",
                segment.alignment
            );
            self.tolerate(true, codes::VALUE_OUT_OF_RANGE.at(cursor.span(), message))?;
        }
        self.program.check_limits(to.into(), 0, cursor.last)?;
        self.program.align(to, fill, cursor.last);
        if follows_break {
            self.note_break();
        }
        Ok(())
    }

    /// Notes that the segment now ends in a `?` or a DUP, either of which breaks a run of plain bytes.
    pub(super) fn note_break(&mut self) {
        if self.profile.pads_only_plain_bytes {
            let spot = self.program.spot();
            self.segments.last_breaks.insert(spot.segment, spot);
        }
    }
}
