//! Prints the story of a build, 80 columns wide.

use std::fmt::Write;

use super::{Chapter, story};
use crate::report::account::Account;
use crate::report::prose::{COLUMNS, hanging};

/// Where the remarks start, below the bytes.
const REMARK_COLUMN: usize = 17;

pub fn text(account: &Account) -> String {
    story(account).iter().map(|one| chapter(account, one)).collect::<Vec<_>>().join("\n")
}

fn chapter(account: &Account, chapter: &Chapter) -> String {
    const USUAL_WIDEST: usize = 27;
    let mut out = format!("{}\n{}\n", chapter.title, "=".repeat(chapter.title.len()));
    out += &hanging("", &chapter.introduction);
    let widths = chapter.events.iter().map(|event| event.bytes.len());
    let Some(width) = widths.max().map(|width| width.clamp(chapter.headings[1].len(), USUAL_WIDEST)) else {
        return out;
    };
    let row = |line: &str, [address, bytes, subject]: [&str; 3]| {
        let line = if line.ends_with('+') { line.to_owned() } else { format!("{line} ") };
        clipped(format!("{line:>7} {address:<8} {bytes:<width$}  {subject}").trim_end()) + "\n"
    };
    let _ = write!(out, "\n{}", row("line", chapter.headings));
    let mut scene = "";
    for event in &chapter.events {
        if !event.scene.is_empty() && event.scene != scene {
            scene = &event.scene;
            let _ = writeln!(out, "  -- {scene}");
        }
        out += &row(&account.lines.list[event.line].label(), [&event.address, &event.bytes, &event.subject]);
        out.extend(event.remarks.iter().map(|remark| hanging(&format!("{:REMARK_COLUMN$}> ", ""), remark)));
    }
    out
}

fn clipped(row: &str) -> String {
    match row.char_indices().nth(COLUMNS - 3) {
        Some((end, _)) if row.chars().count() > COLUMNS => format!("{}...", &row[..end]),
        _ => row.to_owned(),
    }
}
