//! A table of single instructions. It is assembled as one program, and a part that differs is halved to find the rows.

use std::fs;
use std::path::Path;

use ea86::{Bits, Dialect};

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

fn rows_of(table: &str) -> Vec<Row<'_>> {
    let rows = table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(|line| {
        let mut cells = line.split('\t');
        Row { instruction: cells.next().unwrap(), bytes: cells.next().expect("a row has its bytes after a tab") }
    });
    let rows: Vec<Row> = rows.collect();
    assert!(!rows.is_empty(), "the table has no rows");
    rows
}

fn setting<'a>(table: &'a str, key: &str) -> &'a str {
    table.lines().find_map(|line| line.strip_prefix(&format!("# {key}: "))).unwrap_or_default()
}

pub fn check(file: &Path) -> Verdict {
    let table = fs::read_to_string(file).unwrap();
    let rows = rows_of(&table);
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
    let setting = |key| setting(table, key);
    let [before, after] = ["before", "after"].map(|key| setting(key).replace(" | ", "\n"));
    let body: String = rows.iter().map(|row| format!(" {}\n", row.instruction)).collect();
    let folder = Folder::with("rows.asm", format!("{before}\n{body}{after}\n"));
    let got = Outcome::of_ea86(&[folder.path("rows.asm")], &["--dialect", setting("dialect"), "--format", "bin"])?;
    Outcome::Flat(rows.iter().flat_map(|row| hex_bytes(row.bytes)).collect()).compare(&got, setting("dialect") == "a86")
}

/// For every row, the fields that `explain` draws must join to the row's bytes.
pub fn check_explanations(file: &Path) -> Verdict {
    let table = fs::read_to_string(file).unwrap();
    let dialects = [Dialect::Tasm, Dialect::Masm, Dialect::A86, Dialect::Nasm];
    let dialect = dialects.into_iter().find(|known| known.name().eq_ignore_ascii_case(setting(&table, "dialect")));
    let before = setting(&table, "before");
    let bits = if before.contains("use32") || before.contains("bits 32") { Bits::ThirtyTwo } else { Bits::Sixteen };
    // The processor decides whether there is a WAIT, and how a conditional jump reaches far.
    let processor = before.split(" | ").filter(|line| [".", "cpu", "use"].iter().any(|start| line.starts_with(start)));
    let processor: String = processor.map(|line| format!("{line}\n")).collect();
    let check = |row: &Row| {
        let explained = ea86::explain(&format!("{processor}{}", row.instruction), dialect, bits);
        let explanation = explained.map_err(|messages| messages[0].text.clone())?;
        let joined = joined_fields(&serde_json::from_str(&explanation.json()).unwrap())?;
        Outcome::Flat(hex_bytes(row.bytes)).compare(&Outcome::Flat(joined), dialect == Some(Dialect::A86))?;
        let too_wide = explanation.text(false).lines().find(|line| line.len() > 80).map(String::from);
        too_wide.map_or(Ok(()), |line| Err(format!("this passes 80 columns: {line}")))
    };
    let rows = rows_of(&table);
    let failures = rows.iter().filter_map(|row| Some(format!("{}: {}", row.instruction, check(row).err()?)));
    let failures: Vec<String> = failures.take(MOST_REPORTED).collect();
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n")) }
}

fn joined_fields(json: &serde_json::Value) -> Result<Vec<u8>, String> {
    let mut bits = String::new();
    for field in json["fields"].as_array().unwrap() {
        let [name, own_bits, meaning] = ["name", "bits", "meaning"].map(|key| field[key].as_str().unwrap());
        if name.is_empty() || own_bits.is_empty() || meaning.is_empty() {
            return Err(format!("a field is not complete: {field}"));
        }
        bits += own_bits;
    }
    let bytes = bits.as_bytes().chunks(8).map(|byte| u8::from_str_radix(str::from_utf8(byte).unwrap(), 2).unwrap());
    let bytes: Vec<u8> = bytes.collect();
    let agrees = bits.len() == 8 * bytes.len() && bytes == hex_bytes(json["bytes"].as_str().unwrap());
    if agrees { Ok(bytes) } else { Err(format!("the bits {bits} are not the bytes {}", json["bytes"])) }
}
