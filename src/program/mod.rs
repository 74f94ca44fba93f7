//! What every front end makes: segments of bytes, with the parts that cannot be known yet left open.
//!
//! This is pass 1's notebook. A front end reads a line and calls [`Program::instruction`], [`Program::branch`] or
//! [`Program::data`]. Whatever is known is encoded there and then. An address becomes a *fixup*, for pass 2 to fill in;
//! a jump becomes a *piece* whose size is settled later; and a statement that names something further down gets a
//! *slot*, which the front end fills once it has read to the end.

mod branch;
mod data;
mod emit;
mod estimate;
mod guess;
mod linkage;
pub mod listed;
mod place;
mod record;
mod repeat;
mod segment;

pub use branch::{Branch, JumpSizing, LongForm};
pub use data::Datum;
pub use emit::Slot;
pub use linkage::{Communal, External, Format, Group, Output, Placement, Public};
pub use place::{Place, Spot};
pub use record::{Content, InstructionId, Item, Record, Resizing, Symbol, SymbolKind};
pub use repeat::{Encoded, Progress};
pub use segment::{Combine, Fill, Fixup, FixupKind, Piece, PieceKind, Segment};

use crate::source::Span;
use crate::value::{GroupId, SegmentId, Value};

#[derive(Default)]
pub struct Program {
    /// Each module's part of a segment is a segment here; the linker joins them.
    pub segments: Vec<Segment>,
    pub groups: Vec<Group>,
    pub externals: Vec<External>,
    pub publics: Vec<Public>,
    pub communals: Vec<Communal>,
    /// Where execution starts, and the line that says so.
    pub entry: Option<(Value, Span)>,
    /// The line that ends the main module.
    pub end: Option<Span>,
    pub jump_sizing: JumpSizing,
    pub output: Output,
    pub record: Record,
    /// One for each module, if a listing is asked for.
    pub listed: Vec<listed::Listed>,
    places: Vec<Place>,
    supplied: Vec<Option<Value>>,
    cursor: emit::Cursor,
    guesses: guess::Guesses,
}

impl Program {
    pub fn new(keep_record: bool) -> Program {
        Program { record: Record::new(keep_record), ..Program::default() }
    }

    #[inline]
    pub fn segment(&self, id: SegmentId) -> &Segment {
        &self.segments[usize::from(id.0)]
    }

    #[inline]
    pub fn segment_mut(&mut self, id: SegmentId) -> &mut Segment {
        &mut self.segments[usize::from(id.0)]
    }

    pub fn segment_ids(&self) -> impl Iterator<Item = SegmentId> + use<> {
        (0..self.segments.len()).map(|index| SegmentId(index as u16))
    }

    pub fn group(&self, id: GroupId) -> &Group {
        &self.groups[usize::from(id.0)]
    }
}
