//! What a program tells the linker: its groups, the names that cross modules, and how it is to be laid out.

use super::{Place, Program};
use crate::source::Span;
use crate::value::{PlaceId, Value};

/// Segments that are addressed from one segment register. A segment names its group; every module that names a group
/// shares it.
pub struct Group {
    pub name: String,
}

pub struct External {
    /// As the linker compares it: in upper case, unless case is to count.
    pub name: String,
    pub declared_at: Span,
}

pub struct Public {
    pub name: String,
    pub value: Value,
    pub defined_at: Span,
}

/// A variable that several modules ask for, and that is given room unless one defines it.
pub struct Communal {
    pub name: String,
    pub size: u32,
    pub is_far: bool,
    pub declared_at: Span,
}

/// The kinds of file that ea86 makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// An image that DOS loads at offset 100h of one segment.
    Com,
    /// An image with a header that gives its entry point, stack and relocations.
    Exe,
    /// The bytes alone, from the first one emitted.
    Bin,
}

/// The habits of the original's linker.
#[derive(Clone, Debug, Default)]
pub struct Output {
    pub placement: Placement,
    /// The format that the source calls for. With none, it is a .COM if it can be.
    pub format: Option<Format>,
    /// Whether a flat program starts at 0 only because its source names no origin.
    pub has_default_origin: bool,
    /// The byte in the gaps.
    pub filler: u8,
    /// For a file that is not simply all that was written: the address of its first byte, and a label at its end.
    pub cut: Option<(i64, Value)>,
    /// Whether segments take the order of Microsoft's compilers, which DOSSEG asks for.
    pub has_dos_order: bool,
    /// Whether SS is the paragraph above the start of a stack that begins inside one.
    pub rounds_stack_up: bool,
    /// Whether the file goes on to the end of the last segment that has any data. Otherwise it ends with the data.
    pub writes_whole_segments: bool,
    /// Whether classes, and the segments in each, go by when their names were first met, even as something else's.
    pub sorts_by_name_table: bool,
    /// Whether a group starts on the strictest alignment among its segments.
    pub aligns_groups: bool,
    /// Whether a far JMP or CALL that stays within its segment is made near.
    pub shortens_far_transfers: bool,
    /// Whether an address too big for its field is cut to fit. Otherwise it is an error.
    pub truncates: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Placement {
    /// Segments are gathered by class, and offsets count from a segment's or a group's paragraph.
    #[default]
    ByClass,
    /// Segments follow each other in one address space, whose first byte has this address.
    Flat { origin: i64 },
}

impl Program {
    pub fn external(&mut self, name: String, declared_at: Span) -> PlaceId {
        self.externals.push(External { name, declared_at });
        self.add_place(Place::External(self.externals.len() as u32 - 1))
    }
}
