//! Places: what a [`Value`]'s anchor stands for.
//!
//! A label is not given an offset, which would go stale when a jump before it shrinks. It is given a [`Spot`], a
//! position among the segment's bytes and pieces, from which its offset can be worked out at any time.

use super::Program;
use crate::growth::LongList;
use crate::value::{Anchor, Frame, GroupId, Part, PlaceId, SegmentId, Value};

/// A position in a segment: after so many pieces and so many bytes of the stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spot {
    pub segment: SegmentId,
    pub piece: u32,
    pub byte: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    At(Spot),
    /// Where a label was when the source was last read.
    Pinned {
        segment: SegmentId,
        offset: u32,
    },
    GroupStart(GroupId),
    /// In another module: an index into the program's externals.
    External(u32),
    /// A value that the front end supplies when it has read the whole source.
    Later(u32),
}

impl Program {
    #[inline]
    pub fn add_place(&mut self, place: Place) -> PlaceId {
        PlaceId(self.places.add(place))
    }

    #[inline]
    pub fn place(&self, id: PlaceId) -> Place {
        self.places[id.0 as usize]
    }

    /// The address of whatever is emitted next.
    #[inline]
    pub fn here(&mut self) -> Value {
        Value::offset_of(self.add_place(Place::At(self.spot())))
    }

    pub fn start_of(&mut self, segment: SegmentId) -> Value {
        Value::offset_of(self.add_place(Place::At(Spot { segment, piece: 0, byte: 0 })))
    }

    /// The address of whatever is next added to a segment.
    pub fn end_of(&mut self, id: SegmentId) -> Value {
        let segment = self.segment(id);
        let spot = Spot { segment: id, piece: segment.pieces.len() as u32, byte: segment.stream_length() };
        Value::offset_of(self.add_place(Place::At(spot)))
    }

    /// A stand-in for a value that is not known yet. It makes any field that holds it full size.
    pub fn later(&mut self) -> PlaceId {
        let index = self.supplied.add(None);
        self.add_place(Place::Later(index))
    }

    pub fn supply(&mut self, later: PlaceId, value: Value) {
        if let Place::Later(index) = self.place(later) {
            self.supplied[index as usize] = Some(self.resolve(value));
        }
    }

    /// The same value, with whatever has been supplied put in.
    #[inline]
    pub fn resolve(&self, value: Value) -> Value {
        match value.anchor.map(|anchor| self.place(anchor.place)) {
            Some(Place::Later(index)) => self.supplied[index as usize].map_or(value, |known| value.based_on(known)),
            _ => value,
        }
    }

    /// The segment that an address lies in, if this module defines it.
    #[inline]
    pub fn segment_of(&self, value: Value) -> Option<SegmentId> {
        match self.place(value.anchor?.place) {
            Place::At(Spot { segment, .. }) | Place::Pinned { segment, .. } => Some(segment),
            _ => None,
        }
    }

    /// An address as a segment and an offset in it, by the sizes that the jumps have now.
    #[inline]
    pub fn offset_of(&self, value: Value) -> Option<(SegmentId, i64)> {
        let (segment, offset) = match self.place(value.anchor?.place) {
            Place::At(spot) => (spot.segment, self.segment(spot.segment).offset_of(spot)),
            Place::Pinned { segment, offset } => (segment, offset),
            _ => return None,
        };
        Some((segment, value.number.wrapping_add(offset.into())))
    }
}

impl Value {
    /// This value, when its anchor turns out to stand for `known`.
    pub fn based_on(self, known: Value) -> Value {
        let Some(outer) = self.anchor else { return self };
        let number = self.number.wrapping_add(known.number);
        match known.anchor {
            None => Value::constant(match outer.part {
                Part::LowByte => number & 0xFF,
                Part::HighByte => number >> 8 & 0xFF,
                _ => number,
            }),
            Some(inner) => {
                let frame = if outer.frame == Frame::Own { inner.frame } else { outer.frame };
                let part = if outer.part == Part::Offset { inner.part } else { outer.part };
                let number = if outer.part == Part::Paragraph { self.number } else { number };
                Value { number, anchor: Some(Anchor { place: inner.place, frame, part }) }
            }
        }
    }
}
