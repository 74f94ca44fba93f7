//! What a build tells people: messages, the listing, explanations and the HTML page.

pub mod explain;
pub mod messages;
mod prose;
