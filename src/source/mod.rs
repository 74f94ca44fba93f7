//! Source files as bytes.
//!
//! Files come in through the [`Files`] trait and are kept, undecoded, in [`Sources`]. Everything later refers to them
//! by [`Span`].

mod sources;
mod span;

pub use sources::{FileId, Origin, Overflow, Sources};
pub use span::Span;
