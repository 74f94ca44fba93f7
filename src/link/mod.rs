//! The linker: from segments to a program.
//!
//! Pass 1 knows where a label lies in its segment, but not where the segment lies. The [`Layout`] decides that, and
//! finds each external name in the module that defines it. Once pass 2 has used the layout to finish the bytes,
//! [`write`] copies them into one image and gives it the form that DOS expects.

mod by_class;
mod exe;
mod file;
mod flat;
mod image;
mod layout;

pub use file::{Executable, write};
pub use layout::{Address, Layout, Placed, Relocation};
