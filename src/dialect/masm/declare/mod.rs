//! Statements that declare: data, equates, types, segments, memory models, and the names that cross modules.

mod assume;
mod data;
mod emu8086;
mod equates;
mod linkage;
mod model;
mod module;
mod options;
mod records;
mod segments;
mod settings;
mod structures;
mod types;

pub use assume::Assumed;
pub use linkage::Linkage;
pub use options::{Generation, Switches};
pub use segments::Segments;
pub use types::Types;
pub use types::next_id;
