//! A table of single instructions. It is assembled as one program, and a part that differs is halved to find the rows.

use std::fs;
use std::path::Path;

use super::Verdict;
use super::outcome::{Outcome, hex_bytes};
use crate::common::Folder;

/// So many rows always fit a 16-bit segment.
const ROWS_AT_ONCE: usize = 2048;
const MOST_REPORTED: usize = 10;

struct Row<'a> {
    instruction: &'a str,
    bytes: &'a str,
}

pub fn check(file: &Path) -> Verdict {
    let table = fs::read_to_string(file).unwrap();
    let rows = table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(|line| {
        let mut cells = line.split('\t');
        Row { instruction: cells.next().unwrap(), bytes: cells.next().expect("a row has its bytes after a tab") }
    });
    let rows: Vec<Row> = rows.collect();
    assert!(!rows.is_empty(), "the table has no rows");
    let mut failures = Vec::new();
    for part in rows.chunks(ROWS_AT_ONCE) {
        find_failures(&table, part, &mut failures);
    }
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n")) }
}

fn find_failures(table: &str, rows: &[Row], failures: &mut Vec<String>) {
    let known = failures.len();
    if known >= MOST_REPORTED {
        return;
    }
    let Err(why) = check_rows(table, rows) else { return };
    if rows.len() > 1 {
        rows.chunks(rows.len().div_ceil(2)).for_each(|half| find_failures(table, half, failures));
    }
    if failures.len() == known {
        let others = if rows.len() > 1 { " with the rows after it" } else { "" };
        failures.push(format!("{}{others}: {}", rows[0].instruction, why.trim_end()));
    }
}

fn check_rows(table: &str, rows: &[Row]) -> Verdict {
    let setting =
        |key: &str| table.lines().find_map(|line| line.strip_prefix(&format!("# {key}: "))).unwrap_or_default();
    let [before, after] = ["before", "after"].map(|key| setting(key).replace(" | ", "\n"));
    let body: String = rows.iter().map(|row| format!(" {}\n", row.instruction)).collect();
    let folder = Folder::with("rows.asm", format!("{before}\n{body}{after}\n"));
    let got = Outcome::of_ea86(&[folder.path("rows.asm")], &["--dialect", setting("dialect"), "--format", "bin"])?;
    Outcome::Flat(rows.iter().flat_map(|row| hex_bytes(row.bytes)).collect()).compare(&got, setting("dialect") == "a86")
}
