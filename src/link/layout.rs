//! Where everything ended up, and so what any address comes to.
//!
//! An 8086 address is a *frame*, which is a multiple of 16 held in a segment register, and an offset from it. Here both
//! the place and the frame are counted in bytes from the start of the program; the offset is their difference.

use rustc_hash::FxHashMap;

use super::{by_class, flat};
use crate::diagnostic::{Diagnostics, Result, codes};
use crate::program::{Combine, Place, Placement, Program, Public};
use crate::source::Span;
use crate::value::{Frame, GroupId, Part, SegmentId, Value};

#[derive(Default)]
pub struct Layout {
    pub(super) segments: Vec<Placed>,
    /// A group with no segment in it has no frame.
    pub(super) group_frames: Vec<Option<i64>>,
    /// The segments that take room in the program, from the lowest to the highest.
    pub order: Vec<SegmentId>,
    /// The first values of SS and SP, if there is a stack segment.
    pub stack: Option<(u16, u16)>,
    /// Just past the highest segment.
    pub end: i64,
    pub(super) externals: Vec<Option<Value>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Placed {
    /// Where its bytes are in the image.
    pub position: i64,
    /// The address that it runs at. That is its position, unless the program moves it.
    pub start: i64,
    pub frame: i64,
    /// The same for all the parts that were joined into one segment.
    pub first_part: u16,
}

/// A word of the image that holds a paragraph number.
#[derive(Clone, Copy, Debug)]
pub struct Relocation {
    pub position: i64,
    pub span: Span,
}

/// A [`Value`], with its anchor looked up.
#[derive(Clone, Copy, Debug)]
pub struct Address {
    pub place: i64,
    pub added: i64,
    /// A plain number has none.
    pub frame: Option<i64>,
    pub part: Part,
    pub segment: Option<SegmentId>,
    /// Whether the frame depends on where the program is loaded.
    pub moves: bool,
}

impl Address {
    #[inline]
    pub fn offset(self) -> i64 {
        (self.place - self.frame.unwrap_or(0)).wrapping_add(self.added)
    }
}

impl Layout {
    pub fn new(program: &Program, diagnostics: &mut Diagnostics) -> Layout {
        let mut layout = match program.output.placement {
            Placement::ByClass => by_class::place(program, diagnostics),
            Placement::Flat { origin } => flat::place(program, origin, diagnostics),
        };
        let publics = publics_by_name(program, diagnostics);
        let definitions = program.externals.iter().map(|external| publics.get(external.name.as_str()));
        layout.externals = definitions.map(|public| public.map(|public| program.resolve(public.value))).collect();
        layout
    }

    #[inline]
    pub fn placed(&self, segment: SegmentId) -> Placed {
        self.segments[usize::from(segment.0)]
    }

    pub fn frame_of(&self, group: GroupId) -> Option<i64> {
        self.group_frames.get(usize::from(group.0)).copied().flatten()
    }

    /// An offset in one module's part of a segment, as the running program sees it.
    pub fn offset_in_frame(&self, segment: SegmentId, offset: u32) -> i64 {
        let placed = self.placed(segment);
        placed.start - placed.frame + i64::from(offset)
    }

    /// The lowest frame from which code in a segment may be running.
    pub fn widest_frame(&self, program: &Program, segment: SegmentId) -> i64 {
        let group =
            program.segment(segment).group.and_then(|group| self.group_frames.get(usize::from(group.0)).copied());
        group.flatten().unwrap_or(self.placed(segment).frame)
    }

    #[cold]
    fn external(&self, program: &Program, index: usize, used_at: Span) -> Result<Value> {
        let external = &program.externals[index];
        self.externals[index].ok_or_else(|| {
            codes::UNDEFINED_EXTERNAL
                .at(used_at, format!("no module makes `{}` public", external.name))
                .label(external.declared_at, "said here to be in another module")
                .help("name every module on the command line, and write PUBLIC in the one that defines it")
        })
    }

    /// What a value comes to. There is no answer for one whose error the front end has already reported.
    #[inline(always)]
    pub fn address(&self, program: &Program, value: Value, used_at: Span) -> Result<Option<Address>> {
        let mut value = program.resolve(value);
        if let Some(Place::External(index)) = value.anchor.map(|anchor| program.place(anchor.place)) {
            value = value.based_on(self.external(program, index as usize, used_at)?);
        }
        let added = value.number;
        let Some(anchor) = value.anchor else {
            return Ok(Some(Address { place: 0, added, frame: None, part: Part::Offset, segment: None, moves: false }));
        };
        let own = program.offset_of(Value { number: 0, ..value });
        let (place, own_frame) = match (own, program.place(anchor.place)) {
            (Some((segment, offset)), _) if usize::from(segment.0) < self.segments.len() => {
                (Some(self.placed(segment).start + offset), Frame::Segment(segment))
            }
            (_, Place::GroupStart(group)) => (None, Frame::Group(group)),
            _ => return Ok(None),
        };
        let (frame, moves) = match if anchor.frame == Frame::Own { own_frame } else { anchor.frame } {
            Frame::Segment(segment) => {
                (self.placed(segment).frame, !matches!(program.segment(segment).combine, Combine::At(_)))
            }
            Frame::Group(group) => (self.frame_of(group).unwrap_or(0), true),
            Frame::Own => (0, false),
        };
        Ok(Some(Address {
            place: place.unwrap_or(frame),
            added,
            frame: Some(frame),
            part: anchor.part,
            segment: own.map(|(segment, _)| segment),
            moves,
        }))
    }
}

fn publics_by_name<'a>(program: &'a Program, diagnostics: &mut Diagnostics) -> FxHashMap<&'a str, &'a Public> {
    let mut publics = FxHashMap::default();
    for public in &program.publics {
        let first: &Public = publics.entry(public.name.as_str()).or_insert(public);
        if !std::ptr::eq(first, public) {
            let message = format!("two modules make `{}` public", public.name);
            let problem = codes::DUPLICATE_PUBLIC.at(public.defined_at, message);
            diagnostics.push(problem.label(first.defined_at, "the other is here"));
        }
    }
    publics
}
