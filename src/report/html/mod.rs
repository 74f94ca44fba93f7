//! One web page for a build, which needs no network and no server.
//!
//! The listing and the tables are written out here, through a template that escapes all that comes from the source.
//! The explanations and the story of the passes go along as JSON, and the page's script draws only the one that is
//! asked for. That is what keeps a long program quick.

mod links;
mod script_data;
mod tables;

use askama::Template;

use super::account::Account;
use super::explain::{AddressTable, Grid};
use super::messages::{Message, MessageStyle};
use super::prose::counted;
use super::runs::{BYTES_IN_A_ROW, Run, runs};
use crate::source::statement;
use links::{Links, Piece};
use tables::{SegmentRow, SymbolRow};

#[derive(Template)]
#[template(path = "page.html", whitespace = "suppress")]
struct Page {
    title: String,
    summary: String,
    messages: Vec<String>,
    rows: Vec<Row>,
    segments: Vec<SegmentRow>,
    symbols: Vec<SymbolRow>,
    grids: [(&'static str, Grid); 3],
    script_data: String,
}

struct Row {
    index: usize,
    /// The name of the file, where it is not that of the row above.
    file: Option<String>,
    label: String,
    is_generated: bool,
    address: String,
    runs: Vec<Run>,
    pieces: Vec<Piece>,
    gap: String,
    comment: String,
}

impl Page {
    const STYLE: &str = include_str!("../../../templates/page.css");
    const SCRIPT: &str = include_str!("../../../templates/page.js");
    /// The browser lays out only the blocks that are in sight.
    const ROWS_IN_A_BLOCK: usize = 100;
}

pub fn page(account: &Account, messages: &[Message]) -> Option<String> {
    let build = account.build;
    let outcome = build.executable.as_ref().map_or("not built".into(), |file| counted(file.bytes.len(), "byte"));
    let page = Page {
        title: account.file_name(account.lines.list.first()?.file),
        summary: format!("{outcome}, read as {}", build.dialect.name()),
        messages: messages.iter().map(|message| message.render(MessageStyle::Human)).collect(),
        rows: rows(account),
        segments: tables::segments(account),
        symbols: tables::symbols(account),
        grids: AddressTable::ALL.map(|table| (table.name(), table.grid())),
        script_data: script_data::of(account),
    };
    page.render().ok()
}

fn rows(account: &Account) -> Vec<Row> {
    let (links, lines, build) = (Links::new(account), &account.lines.list, account.build);
    let has_several_files = lines.windows(2).any(|pair| pair[0].file != pair[1].file);
    let rows = lines.iter().enumerate().map(|(index, line)| {
        let opens_file = has_several_files && (index == 0 || lines[index - 1].file != line.file);
        let first = line.items.iter().find(|item| item.size != 0);
        let offset = first.map(|item| build.layout.offset_in_frame(item.spot.segment, item.offset));
        let (code, rest) = line.text.split_at_checked(statement(line.text.as_bytes()).end).unwrap_or((&line.text, ""));
        let comment = rest.trim_start();
        Row {
            index,
            file: opens_file.then(|| account.file_name(line.file)),
            label: line.label(),
            is_generated: line.is_generated,
            address: offset.map(|offset| format!("{offset:04X}")).unwrap_or_default(),
            runs: runs(&build.program, &line.items, BYTES_IN_A_ROW),
            pieces: links.pieces(index, code),
            gap: rest[..rest.len() - comment.len()].into(),
            comment: comment.into(),
        }
    });
    rows.collect()
}
