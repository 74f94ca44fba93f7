//! Numbers that may not be final yet.
//!
//! While the source is being read nobody knows where a label will end up: jumps before it may shrink, and the linker
//! has not placed its segment. So a value is a number plus an optional *anchor*, which names the place whose address
//! is still to be added. Every stage carries values in this form, and pass 2 turns them into plain numbers.

/// A number, or an address with a number added to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Value {
    pub number: i64,
    pub anchor: Option<Anchor>,
}

/// The part of a value that only the finished layout can supply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Anchor {
    pub place: PlaceId,
    pub frame: Frame,
    pub part: Part,
}

/// What an offset is counted from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    /// The segment that the place lies in.
    Own,
    Segment(SegmentId),
    Group(GroupId),
}

/// Which part of a `segment:offset` address is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Offset,
    LowByte,
    HighByte,
    /// The frame's paragraph number, which DOS adjusts when it loads an .EXE.
    Paragraph,
    /// The offset and then the paragraph: a far pointer.
    Pointer,
}

/// A label, an external name, or a value to be supplied later: an index into the program's places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PlaceId(pub u32);

/// These two are packed so that a [`Value`], which every stage copies, is two machine words and not three.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(Rust, packed)]
pub struct SegmentId(pub u16);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(Rust, packed)]
pub struct GroupId(pub u16);

const _: () = assert!(size_of::<Value>() <= 16);

impl Value {
    pub const ZERO: Value = Value::constant(0);

    pub const fn constant(number: i64) -> Value {
        Value { number, anchor: None }
    }

    /// The offset of a place within its own segment.
    pub const fn offset_of(place: PlaceId) -> Value {
        Value { number: 0, anchor: Some(Anchor { place, frame: Frame::Own, part: Part::Offset }) }
    }

    /// The number, if nothing remains to be added to it.
    pub fn as_constant(self) -> Option<i64> {
        self.anchor.is_none().then_some(self.number)
    }

    pub fn plus(self, number: i64) -> Value {
        Value { number: self.number.wrapping_add(number), ..self }
    }

    pub fn in_frame(self, frame: Frame) -> Value {
        Value { anchor: self.anchor.map(|anchor| Anchor { frame, ..anchor }), ..self }
    }

    pub fn with_part(self, part: Part) -> Value {
        Value { anchor: self.anchor.map(|anchor| Anchor { part, ..anchor }), ..self }
    }

    /// The segment half of this address.
    pub fn paragraph(self) -> Value {
        Value { number: 0, ..self.with_part(Part::Paragraph) }
    }
}
