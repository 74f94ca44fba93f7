//! What a build tells people: messages, the listing, explanations and the HTML page.

pub mod messages;
