//! What a build tells people: messages, the listing, explanations and the HTML page.

pub mod account;
pub mod explain;
pub mod html;
mod lines;
pub mod listing;
pub mod messages;
pub mod passes;
mod prose;
mod runs;
