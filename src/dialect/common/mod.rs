//! What every front end needs, and none should have a copy of.

mod depth;
mod parse_error;
mod suggest;

pub use depth::check_depth;
pub use parse_error::Stop;
pub use suggest::{nearest, undefined_symbol};
