//! The language that works on text, before any line is assembled: includes, macros, conditionals and text equates.

mod arguments;
mod body;
mod conditionals;
mod lines;
mod macros;
mod replace;

pub use body::Body;
pub use conditionals::Conditions;
pub use lines::Lines;
