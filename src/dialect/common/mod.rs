//! What every front end needs, and none should have a copy of.

mod depth;
mod listing;
mod parse_error;
mod repeats;
mod suggest;
mod typing;

pub use depth::check_depth;
pub use listing::Lister;
pub use parse_error::Stop;
pub use repeats::{Before, Repeats};
pub use suggest::{nearest, undefined_symbol};
pub use typing::{Standing, Typed};
