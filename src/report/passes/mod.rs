//! The story of a build: what pass 1, the linker and pass 2 each did, line by line.
//!
//! Nothing is assembled again to tell it. The record has every item and name, the estimates that pass 1 went by, and
//! each change in a jump's size; the layout and the finished bytes have the rest. The story is told once, as chapters
//! of events, which the terminal prints and the web page steps through.

mod filling;
mod linking;
mod reading;
mod sizing;
mod text;

pub use text::text;

use super::account::Account;
use super::messages::printable;
use super::runs::{BYTES_IN_A_ROW, Run, runs};
use crate::value::SegmentId;

/// One line may define thousands of names, or hold as many addresses.
const MOST_REMARKS: usize = 8;

pub struct Chapter {
    /// One or two words, for a button.
    pub name: &'static str,
    pub title: &'static str,
    pub introduction: String,
    /// What an event's address, bytes and subject stand for here.
    pub headings: [&'static str; 3],
    pub events: Vec<Event>,
}

#[derive(Default)]
pub struct Event {
    /// The segment and the file that it happens in.
    pub scene: String,
    /// An index into the account's lines.
    pub line: usize,
    pub address: String,
    pub bytes: String,
    pub subject: String,
    pub remarks: Vec<String>,
}

pub fn story(account: &Account) -> [Chapter; 5] {
    [reading::chapter, sizing::chapter, linking::chapter, filling::chapter, linking::outcome].map(|tell| tell(account))
}

impl Event {
    /// Something that happens to a line, at an offset in a segment if it has one.
    fn at_line(account: &Account, line: usize, at: Option<(SegmentId, i64)>, mut remarks: Vec<String>) -> Event {
        let written = &account.lines.list[line];
        let scene = at.map(|(segment, _)| {
            let segment = printable::one_line(&account.build.program.segment(segment).name);
            format!("segment {segment} in {}", account.file_name(written.file))
        });
        remarks.dedup();
        if remarks.len() > MOST_REMARKS {
            let more = format!("and {} more", remarks.len() - (MOST_REMARKS - 1));
            remarks.splice(MOST_REMARKS - 1.., [more]);
        }
        let address = at.map(|(_, offset)| format!("{offset:04X}")).unwrap_or_default();
        let (scene, subject) = (scene.unwrap_or_default(), written.statement());
        Event { scene, line, address, bytes: String::new(), subject, remarks }
    }
}

/// A line's bytes, each run in one of its two states.
fn bytes_of(account: &Account, line: usize, state: fn(Run) -> String) -> String {
    let runs = runs(&account.build.program, &account.lines.list[line].items, BYTES_IN_A_ROW);
    runs.into_iter().map(state).collect::<Vec<_>>().join(" ")
}
